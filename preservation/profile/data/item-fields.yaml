# The fields of an item, in the order of qualified Dublin Core.
#
#   code     the name in the API and in spreadsheets
#   term     the element that holds it in qualified Dublin Core
#   element  the element of simple Dublin Core that it folds into
#   kind     how its values are checked and normalised; text when absent
#   list     several values may be typed on one line, separated by " ; "
#   single   it takes one value at most
#   labelled it is exported behind its label
#
# Catalan labels of the mdc fields are those of the Memòria Digital de Catalunya
# manual, and Spanish labels of the fifteen elements follow UNE-ISO 15836. The
# other labels are model-translated.

- code: title
  term: dc:title
  element: title
  label: {en: Title, ca: Títol, es: Título, nl: Titel, et: Pealkiri}
- code: alternative
  term: dcterms:alternative
  element: title
  label: {en: Alternative title, ca: Títol addicional, es: Título alternativo, nl: Alternatieve titel, et: Rööppealkiri}
- code: creator
  term: dc:creator
  element: creator
  list: true
  label: {en: Creator, ca: Autor, es: Creador, nl: Maker, et: Autor}
- code: subject
  term: dc:subject
  element: subject
  list: true
  label: {en: Subject, ca: Matèria, es: Materias y palabras clave, nl: Onderwerp, et: Märksõna}
- code: description
  term: dc:description
  element: description
  label: {en: Description, ca: Descripció, es: Descripción, nl: Beschrijving, et: Kirjeldus}
- code: abstract
  term: dcterms:abstract
  element: description
  label: {en: Abstract, ca: Resum, es: Resumen, nl: Samenvatting, et: Kokkuvõte}
- code: tableOfContents
  term: dcterms:tableOfContents
  element: description
  label: {en: Table of contents, ca: Sumari, es: Tabla de contenidos, nl: Inhoudsopgave, et: Sisukord}
- code: publisher
  term: dc:publisher
  element: publisher
  list: true
  label: {en: Publisher, ca: Editor, es: Editor, nl: Uitgever, et: Väljaandja}
- code: contributor
  term: dc:contributor
  element: contributor
  list: true
  label: {en: Contributor, ca: Contribuïdors, es: Colaborador, nl: Bijdrager, et: Kaasautor}
- code: date
  term: dc:date
  element: date
  kind: date
  label: {en: Date, ca: Data, es: Fecha, nl: Datum, et: Aeg}
- code: created
  term: dcterms:created
  element: date
  kind: date
  label: {en: Date created, ca: Data del document original, es: Fecha de creación, nl: Datum van ontstaan, et: Loomise aeg}
- code: issued
  term: dcterms:issued
  element: date
  kind: date
  label: {en: Date issued, ca: Data de publicació, es: Fecha de publicación, nl: Datum van uitgave, et: Avaldamise aeg}
- code: available
  term: dcterms:available
  element: date
  kind: date
  label: {en: Date available, ca: Data de disponibilitat, es: Fecha de disponibilidad, nl: Beschikbaar vanaf, et: Kättesaadavuse aeg}
- code: valid
  term: dcterms:valid
  element: date
  kind: date
  label: {en: Date valid, ca: Data de validesa, es: Fecha de validez, nl: Geldigheid, et: Kehtivusaeg}
- code: modified
  term: dcterms:modified
  element: date
  kind: date
  label: {en: Date modified, ca: Data de modificació, es: Fecha de modificación, nl: Datum van wijziging, et: Muutmise aeg}
- code: dateAccepted
  term: dcterms:dateAccepted
  element: date
  kind: date
  label: {en: Date accepted, ca: Data d'acceptació, es: Fecha de aceptación, nl: Datum van acceptatie, et: Vastuvõtmise aeg}
- code: dateCopyrighted
  term: dcterms:dateCopyrighted
  element: date
  kind: date
  label: {en: Date copyrighted, ca: Data del copyright, es: Fecha del copyright, nl: Datum van auteursrecht, et: Autoriõiguse aeg}
- code: dateSubmitted
  term: dcterms:dateSubmitted
  element: date
  kind: date
  label: {en: Date submitted, ca: Data de presentació, es: Fecha de envío, nl: Datum van indiening, et: Esitamise aeg}
- code: type
  term: dc:type
  element: type
  kind: type
  list: true
  label: {en: Type, ca: Tipus de recurs, es: Tipo de recurso, nl: Type, et: Tüüp}
- code: format
  term: dc:format
  element: format
  kind: media-type
  list: true
  label: {en: Format, ca: Format, es: Formato, nl: Formaat, et: Vorming}
- code: extent
  term: dcterms:extent
  element: format
  label: {en: Extent, ca: Extensió, es: Extensión, nl: Omvang, et: Maht}
- code: medium
  term: dcterms:medium
  element: format
  label: {en: Medium, ca: Suport, es: Soporte, nl: Drager, et: Kandja}
- code: identifier
  term: dc:identifier
  element: identifier
  kind: code
  label: {en: Identifier, ca: Identificador, es: Identificador del recurso, nl: Identificatiecode, et: Identifikaator}
- code: bibliographicCitation
  term: dcterms:bibliographicCitation
  element: identifier
  label: {en: Bibliographic citation, ca: Citació bibliogràfica, es: Cita bibliográfica, nl: Bibliografische verwijzing, et: Bibliograafiline viide}
- code: source
  term: dc:source
  element: source
  kind: reference
  label: {en: Source, ca: Font, es: Fuente, nl: Bron, et: Allikas}
- code: repository
  term: dc:source
  element: source
  label: {en: Repository, ca: Repositori, es: Repositorio, nl: Repository, et: Repositoorium}
- code: language
  term: dc:language
  element: language
  kind: language
  list: true
  label: {en: Language, ca: Llengua, es: Idioma, nl: Taal, et: Keel}
- code: relation
  term: dc:relation
  element: relation
  kind: reference
  label: {en: Relation, ca: Relació, es: Relación, nl: Relatie, et: Seos}
- code: isPartOf
  term: dcterms:isPartOf
  element: relation
  kind: reference
  label: {en: Is part of, ca: És part de, es: Es parte de, nl: Is deel van, et: On osa}
- code: hasPart
  term: dcterms:hasPart
  element: relation
  kind: reference
  label: {en: Has part, ca: Té com a part, es: Tiene como parte, nl: Heeft als deel, et: Sisaldab osa}
- code: isVersionOf
  term: dcterms:isVersionOf
  element: relation
  kind: reference
  label: {en: Is version of, ca: És versió de, es: Es versión de, nl: Is versie van, et: On versioon}
- code: hasVersion
  term: dcterms:hasVersion
  element: relation
  kind: reference
  label: {en: Has version, ca: Té com a versió, es: Tiene como versión, nl: Heeft als versie, et: Omab versiooni}
- code: isFormatOf
  term: dcterms:isFormatOf
  element: relation
  kind: reference
  label: {en: Is format of, ca: És format de, es: Es formato de, nl: Is formaat van, et: On vorming}
- code: hasFormat
  term: dcterms:hasFormat
  element: relation
  kind: reference
  label: {en: Has format, ca: Té com a format, es: Tiene como formato, nl: Heeft als formaat, et: Omab vormingut}
- code: isReferencedBy
  term: dcterms:isReferencedBy
  element: relation
  kind: reference
  label: {en: Is referenced by, ca: És citat per, es: Es citado por, nl: Wordt aangehaald door, et: On viidatud}
- code: references
  term: dcterms:references
  element: relation
  kind: reference
  label: {en: References, ca: Cita, es: Cita, nl: Verwijst naar, et: Viitab}
- code: isReplacedBy
  term: dcterms:isReplacedBy
  element: relation
  kind: reference
  label: {en: Is replaced by, ca: És substituït per, es: Es sustituido por, nl: Is vervangen door, et: On asendatud}
- code: replaces
  term: dcterms:replaces
  element: relation
  kind: reference
  label: {en: Replaces, ca: Substitueix, es: Sustituye a, nl: Vervangt, et: Asendab}
- code: isRequiredBy
  term: dcterms:isRequiredBy
  element: relation
  kind: reference
  label: {en: Is required by, ca: És requerit per, es: Es requerido por, nl: Is vereist door, et: On nõutud}
- code: requires
  term: dcterms:requires
  element: relation
  kind: reference
  label: {en: Requires, ca: Requereix, es: Requiere, nl: Vereist, et: Nõuab}
- code: conformsTo
  term: dcterms:conformsTo
  element: relation
  kind: reference
  label: {en: Conforms to, ca: S'ajusta a, es: Se ajusta a, nl: Voldoet aan, et: Vastab standardile}
- code: coverage
  term: dc:coverage
  element: coverage
  list: true
  label: {en: Coverage, ca: Cobertura, es: Cobertura, nl: Dekking, et: Ulatus}
- code: spatial
  term: dcterms:spatial
  element: coverage
  kind: place
  list: true
  label: {en: Place, ca: Cobertura geogràfica, es: Cobertura espacial, nl: Plaats, et: Koht}
- code: temporal
  term: dcterms:temporal
  element: coverage
  kind: date
  label: {en: Period, ca: Cobertura temporal, es: Cobertura temporal, nl: Periode, et: Periood}
- code: rights
  term: dc:rights
  element: rights
  kind: reference
  label: {en: Rights, ca: Gestió dels drets, es: Derechos, nl: Rechten, et: Õigused}
- code: europeanaRights
  term: dc:rights
  element: rights
  kind: rights
  label: {en: Rights (Europeana), ca: Gestió dels drets (Europeana), es: Derechos (Europeana), nl: Rechten (Europeana), et: Õigused (Europeana)}
- code: accessRights
  term: dcterms:accessRights
  element: rights
  kind: reference
  label: {en: Access rights, ca: Drets d'accés, es: Derechos de acceso, nl: Toegangsrechten, et: Juurdepääsuõigused}
- code: license
  term: dcterms:license
  element: rights
  kind: reference
  label: {en: Licence, ca: Llicència, es: Licencia, nl: Licentie, et: Litsents}
- code: rightsHolder
  term: dcterms:rightsHolder
  element: description
  list: true
  label: {en: Rights holder, ca: Titular dels drets, es: Titular de los derechos, nl: Rechthebbende, et: Õiguste omaja}
- code: provenance
  term: dcterms:provenance
  element: description
  label: {en: Provenance, ca: Procedència, es: Procedencia, nl: Herkomst, et: Päritolu}
- code: audience
  term: dcterms:audience
  element: description
  list: true
  label: {en: Audience, ca: Destinataris, es: Audiencia, nl: Doelgroep, et: Sihtrühm}
- code: mediator
  term: dcterms:mediator
  element: description
  list: true
  label: {en: Mediator, ca: Mediador, es: Mediador, nl: Bemiddelaar, et: Vahendaja}
- code: educationLevel
  term: dcterms:educationLevel
  element: description
  list: true
  label: {en: Education level, ca: Nivell educatiu, es: Nivel educativo, nl: Onderwijsniveau, et: Haridustase}
- code: instructionalMethod
  term: dcterms:instructionalMethod
  element: description
  label: {en: Instructional method, ca: Mètode d'instrucció, es: Método de instrucción, nl: Lesmethode, et: Õppemeetod}
- code: accrualMethod
  term: dcterms:accrualMethod
  element: description
  label: {en: Accrual method, ca: Mètode d'ingrés, es: Método de incremento, nl: Wijze van aanwas, et: Lisandumise viis}
- code: accrualPeriodicity
  term: dcterms:accrualPeriodicity
  element: description
  label: {en: Accrual periodicity, ca: Periodicitat d'ingrés, es: Periodicidad de incremento, nl: Frequentie van aanwas, et: Lisandumise sagedus}
- code: accrualPolicy
  term: dcterms:accrualPolicy
  element: description
  label: {en: Accrual policy, ca: Política d'ingrés, es: Política de incremento, nl: Aanwasbeleid, et: Lisandumise põhimõte}
- code: europeanaType
  kind: choice
  single: true
  options: [TEXT, IMAGE, SOUND, VIDEO, 3D]
  label: {en: Type (Europeana), ca: Tipus (Europeana), es: Tipo (Europeana), nl: Type (Europeana), et: Tüüp (Europeana)}
- code: producer
  term: dcterms:provenance
  element: description
  list: true
  labelled: true
  label: {en: Producer, ca: Productor, es: Productor, nl: Producent, et: Tootja}
- code: captureDevice
  term: dcterms:provenance
  element: description
  labelled: true
  label: {en: Capture device, ca: Dispositiu de captura, es: Dispositivo de captura, nl: Opnameapparaat, et: Hõiveseade}
- code: resolution
  term: dcterms:extent
  element: format
  labelled: true
  label: {en: Resolution, ca: Resolució, es: Resolución, nl: Resolutie, et: Eraldusvõime}
- code: compression
  term: dc:format
  element: format
  labelled: true
  label: {en: Compression, ca: Compressió, es: Compresión, nl: Compressie, et: Tihendus}
- code: colorDepth
  term: dc:format
  element: format
  labelled: true
  label: {en: Colour depth, ca: Definició, es: Profundidad de color, nl: Kleurdiepte, et: Värvisügavus}
- code: physicalCharacteristics
  term: dcterms:medium
  element: format
  labelled: true
  label: {en: Physical characteristics, ca: Característiques físiques, es: Características físicas, nl: Fysieke kenmerken, et: Füüsilised omadused}
- code: changeHistory
  term: dcterms:provenance
  element: description
  labelled: true
  label: {en: Change history, ca: Història de canvis, es: Historial de cambios, nl: Wijzigingsgeschiedenis, et: Muudatuste ajalugu}
