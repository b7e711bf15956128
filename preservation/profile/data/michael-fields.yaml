# The fields of the MICHAEL data model 1.0. The keys are those of item-fields.yaml, and:
#
#   options  values to offer; only the kind "choice" refuses others
#   private  it is for the institution's own use and is never exported
#
# Spanish, Dutch and Estonian labels follow the standard's own editions. The
# Catalan labels are model-translated.

- code: identifier
  kind: code
  single: true
  label: {en: Identifier, ca: Identificador, es: Identificador, nl: Identifier, et: Identifikaator}
- code: title
  label: {en: Title, ca: Títol, es: Título, nl: Titel, et: Nimetus}
- code: name
  label: {en: Name, ca: Nom, es: Nombre, nl: Naam, et: Nimetus}
- code: acronym
  label: {en: Acronym, ca: Acrònim, es: Acrónimo, nl: Acroniem, et: Akronüüm}
- code: description
  label: {en: Description, ca: Descripció, es: Descripción, nl: Beschrijving, et: Kirjeldus}
- code: abstract
  label: {en: Abstract, ca: Resum, es: Descripción, nl: Beschrijving, et: Kirjeldus}
- code: language
  kind: language
  list: true
  label: {en: Language, ca: Llengua, es: Lengua, nl: Taal, et: Keel}
- code: digital-format
  list: true
  label: {en: Digital format, ca: Format digital, es: Formato digital, nl: Digitaal format, et: Digitaalne formaat}
- code: digital-type
  list: true
  label: {en: Digital type, ca: Tipus digital, es: Tipo digital, nl: Digitaal type, et: Digitaalne tüüp}
- code: content-type
  list: true
  label: {en: Content type, ca: Tipus de contingut, es: Tipo de contenido, nl: Content type, et: Sisu tüüp}
- code: physical-format
  list: true
  label: {en: Physical format, ca: Format físic, es: Formato físico, nl: Fysiek format, et: Füüsiline formaat}
- code: size
  label: {en: Size, ca: Mida, es: Tamaño, nl: Omvang, et: Kogu suurus}
- code: accrual
  list: true
  options: [closed, passive, active, selective, purchase, deposit, irregular, periodic]
  label: {en: Accrual, ca: Creixement, es: Actualización, nl: Groei/aanwas, et: Lisandumine}
- code: standard
  list: true
  label: {en: Standard, ca: Estàndards, es: Estándares, nl: Standaard, et: Standard}
- code: legal-status
  label: {en: Legal status, ca: Situació legal, es: Estatus legal, nl: Juridische status, et: Õiguslik staatus}
- code: access-control
  private: true
  label: {en: Access control, ca: Control d'accés, es: Control de acceso, nl: Toegangscontrole, et: Kasutuspiirangud}
- code: database
  label: {en: Related database, ca: Base de dades associada, es: Base de datos asociada, nl: Gerelateerde database, et: Seotud andmebaas}
- code: subject
  list: true
  label: {en: Subject, ca: Matèria, es: Materia, nl: Onderwerp, et: Valdkond}
- code: spatial-coverage
  list: true
  label: {en: Spatial coverage, ca: Cobertura geogràfica, es: Cobertura espacial, nl: Ruimtelijke dekking, et: Paikkond}
- code: period
  list: true
  label: {en: Period, ca: Període, es: Periodo, nl: Periode, et: Periood}
- code: start-date
  kind: year
  single: true
  label: {en: Start date, ca: Data d'inici, es: Fecha de inicio, nl: Startdatum, et: Algusaasta}
- code: end-date
  kind: year
  single: true
  label: {en: End date, ca: Data final, es: Fecha final, nl: Einddatum, et: Lõppaasta}
- code: completion-date
  kind: year
  single: true
  label: {en: Completion date, ca: Data de finalització, es: Fecha de finalización, nl: Afrondingsdatum, et: Lõpetamise aasta}
- code: culture
  list: true
  label: {en: Culture, ca: Cultura, es: Cultura, nl: Cultuur, et: Kultuur}
- code: famous-people
  list: true
  label: {en: Famous people, ca: Personatges cèlebres, es: Personajes famosos, nl: Beroemd persoon, et: Tähtsad isikud}
- code: famous-event
  list: true
  label: {en: Famous event, ca: Fets cèlebres, es: Eventos famosos, nl: Beroemde gebeurtenis, et: Tähtsad sündmused}
- code: famous-place
  list: true
  label: {en: Famous place, ca: Llocs cèlebres, es: Lugares famosos, nl: Beroemde plaats, et: Tähtsad paigad}
- code: famous-object
  list: true
  label: {en: Famous object, ca: Objectes cèlebres, es: Objetos famosos, nl: Beroemd object, et: Tähtsad esemed}
- code: creator
  list: true
  label: {en: Creator, ca: Creador, es: Creador, nl: Maker, et: Teostaja}
- code: file
  kind: file
  single: true
  label: {en: File, ca: Fitxer, es: Archivo, nl: Bestand, et: Fail}
- code: url
  kind: url
  label: {en: URL, ca: URL, es: URL, nl: URL, et: URL}
- code: jurisdiction
  label: {en: Jurisdiction, ca: Jurisdicció, es: Jurisdicción, nl: Jurisdictie, et: Jurisdiktsioon}
- code: logo
  kind: reference
  label: {en: Logo, ca: Logotip, es: Logo, nl: Logo, et: Logo}
- code: institution-type
  list: true
  options: [archive, museum, library, local community, other]
  label: {en: Institution type, ca: Tipus d'institució, es: Tipo de institución, nl: Soort instelling, et: Institutsiooni tüüp}
- code: administrative-status
  options: [public, commercial, non-profit]
  label: {en: Administrative status, ca: Situació administrativa, es: Estatus administrativo, nl: Administratieve status, et: Haldus staatus}
- code: street
  label: {en: Street, ca: Carrer, es: Calle, nl: Straat, et: Tänav}
- code: pobox
  label: {en: PO box, ca: Apartat de correus, es: Buzón de correos, nl: Postbus, et: Postkast}
- code: locality
  label: {en: Locality, ca: Localitat, es: Localidad, nl: Plaats, et: Asukoht}
- code: postal-code
  kind: code
  label: {en: Postal code, ca: Codi postal, es: Código postal, nl: Postcode, et: Sihtnumber}
- code: region
  label: {en: Region, ca: Regió, es: Región, nl: Regio, et: Regioon}
- code: country
  kind: country
  single: true
  label: {en: Country, ca: País, es: País, nl: Land, et: Riik}
- code: telephone
  kind: telephone
  list: true
  label: {en: Telephone, ca: Telèfon, es: Número de teléfono, nl: Telefoonnummer, et: Telefoni number}
- code: fax
  kind: telephone
  list: true
  label: {en: Fax, ca: Fax, es: Número de fax, nl: Faxnummer, et: Faksi number}
- code: email
  kind: email
  list: true
  label: {en: Email, ca: Correu electrònic, es: Correo electrónico, nl: E-mailadres, et: E-post}
- code: agent-name
  label: {en: Contact name, ca: Nom de contacte, es: Nombre de contacto, nl: Naam contactpersoon, et: Esindaja nimetus}
- code: maintenance
  options: [live, complete, regularly updated]
  label: {en: Maintenance, ca: Manteniment, es: Mantenimiento, nl: Onderhoud, et: Haldus}
- code: audience
  list: true
  label: {en: Audience, ca: Destinataris, es: Audiencia, nl: Publiek, et: Sihtgrupp}
- code: access-type
  list: true
  options: [online, offline, print, print on demand]
  label: {en: Access type, ca: Tipus d'accés, es: Tipo de acceso, nl: Soort toegang, et: Teenuse tüüp}
- code: accessibility
  label: {en: Accessibility, ca: Accessibilitat, es: Accesibilidad, nl: Toegankelijkheid, et: Ligipääs}
- code: wai
  kind: choice
  single: true
  options: [A, AA, AAA]
  label: {en: WAI level, ca: Nivell WAI, es: WAI, nl: WAI, et: WAI-tase}
- code: access-conditions
  list: true
  options: [free, charged, restricted]
  label: {en: Access conditions, ca: Condicions d'accés, es: Condiciones de acceso, nl: Toegangsvoorwaarden, et: Kasutusõigused}
- code: comment-access-conditions
  label: {en: Comment on access conditions, ca: Comentari sobre les condicions d'accés, es: Comentario sobre las condiciones de acceso, nl: Opmerking over toegangscondities, et: Kommentaarid}
- code: technical-requirement
  label: {en: Technical requirement, ca: Requisits tècnics, es: Requerimientos técnicos, nl: Technische vereisten, et: Tehnilised nõuded}
- code: technical-description
  kind: reference
  label: {en: Technical description, ca: Descripció tècnica, es: Descripción técnica, nl: Technische beschrijving, et: Tehniline kirjeldus}
- code: protocol
  list: true
  options: [Z39.50, OAI-PMH, ZING]
  label: {en: Protocol, ca: Protocol, es: Protocolo, nl: Protocol, et: Kasutatav protokoll}
- code: output
  list: true
  label: {en: Output format, ca: Format de sortida, es: Formato de salida, nl: Output format, et: Väljastus formaat}
- code: locator
  kind: reference
  label: {en: Access locator, ca: Adreça d'accés, es: Dirección de acceso, nl: Toegangslocator, et: Kasutusaadress}
- code: digitisation-process
  label: {en: Digitisation process, ca: Procés de digitalització, es: Proceso de digitalización, nl: Digitaliseringsproces, et: Digiteerimisprotsess}
- code: funding-type
  list: true
  options: [external, internal]
  label: {en: Funding type, ca: Tipus de finançament, es: Tipo de financiación, nl: Soort subsidiëring, et: Rahastus}
- code: project-status
  options: [planned, ongoing, completed]
  label: {en: Project status, ca: Estat del projecte, es: Estatus del proyecto, nl: Projectstatus, et: Projekti staatus}
