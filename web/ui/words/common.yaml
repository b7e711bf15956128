# Each English text, and its model-translated wording. A {name} stays as it is.
"A diligent search found no rights holder, and it is registered as an orphan work.": {ca: "Una cerca diligent no n'ha trobat cap titular, i està registrada com a obra òrfena.", es: "Una búsqueda diligente no halló ningún titular, y está registrada como obra huérfana.", nl: "Zorgvuldig onderzoek leverde geen rechthebbende op, en het is geregistreerd als verweesd werk.", et: "Hoolikas otsing õiguste omajat ei leidnud ja teos on registreeritud orbteosena."}
"Address changed": {ca: "Adreça canviada", es: "Dirección cambiada", nl: "Adres gewijzigd", et: "Aadress muudetud"}
"Administrator": {ca: "Administrador", es: "Administrador", nl: "Beheerder", et: "Haldur"}
"Anyone may share it unchanged and without commercial aim, giving credit.": {ca: "Tothom el pot compartir sense canvis i sense finalitat comercial, si en reconeix l'autoria.", es: "Cualquiera puede compartirlo sin cambios y sin fines comerciales, reconociendo la autoría.", nl: "Iedereen mag het ongewijzigd en niet-commercieel delen, met naamsvermelding.", et: "Igaüks võib seda muutmata kujul ja mitteäriliselt jagada, viidates autorile."}
"Anyone may share it unchanged, giving credit.": {ca: "Tothom el pot compartir sense canvis, si en reconeix l'autoria.", es: "Cualquiera puede compartirlo sin cambios, reconociendo la autoría.", nl: "Iedereen mag het ongewijzigd delen, met naamsvermelding.", et: "Igaüks võib seda muutmata kujul jagada, viidates autorile."}
"Anyone may use and adapt it without commercial aim, giving credit and sharing under the same licence.": {ca: "Tothom el pot fer servir i adaptar sense finalitat comercial, si en reconeix l'autoria i el comparteix amb la mateixa llicència.", es: "Cualquiera puede usarlo y adaptarlo sin fines comerciales, reconociendo la autoría y compartiéndolo con la misma licencia.", nl: "Iedereen mag het niet-commercieel gebruiken en bewerken, met naamsvermelding en onder dezelfde licentie.", et: "Igaüks võib seda mitteäriliselt kasutada ja kohandada, viidates autorile ja jagades sama litsentsiga."}
"Anyone may use and adapt it without commercial aim, giving credit.": {ca: "Tothom el pot fer servir i adaptar sense finalitat comercial, si en reconeix l'autoria.", es: "Cualquiera puede usarlo y adaptarlo sin fines comerciales, reconociendo la autoría.", nl: "Iedereen mag het niet-commercieel gebruiken en bewerken, met naamsvermelding.", et: "Igaüks võib seda mitteäriliselt kasutada ja kohandada, viidates autorile."}
"Anyone may use and adapt it, giving credit and sharing under the same licence.": {ca: "Tothom el pot fer servir i adaptar, si en reconeix l'autoria i el comparteix amb la mateixa llicència.", es: "Cualquiera puede usarlo y adaptarlo, reconociendo la autoría y compartiéndolo con la misma licencia.", nl: "Iedereen mag het gebruiken en bewerken, met naamsvermelding en onder dezelfde licentie.", et: "Igaüks võib seda kasutada ja kohandada, viidates autorile ja jagades sama litsentsiga."}
"Anyone may use and adapt it, giving credit.": {ca: "Tothom el pot fer servir i adaptar, si en reconeix l'autoria.", es: "Cualquiera puede usarlo y adaptarlo, reconociendo la autoría.", nl: "Iedereen mag het gebruiken en bewerken, met naamsvermelding.", et: "Igaüks võib seda kasutada ja kohandada, viidates autorile."}
"Approved": {ca: "Aprovat", es: "Aprobado", nl: "Goedgekeurd", et: "Kinnitatud"}
"Batches": {ca: "Lots", es: "Lotes", nl: "Leveringen", et: "Partiid"}
"Can be accessed through": {ca: "És accessible mitjançant", es: "Es accesible mediante", nl: "Is toegankelijk via", et: "Juurdepääs"}
"Checked for viruses": {ca: "Anàlisi de virus feta", es: "Análisis de virus hecho", nl: "Op virussen gecontroleerd", et: "Viirusekontroll tehtud"}
"Collection": {ca: "Col·lecció", es: "Colección", nl: "Collectie", et: "Kogu"}
"Collections": {ca: "Col·leccions", es: "Colecciones", nl: "Collecties", et: "Kogud"}
"Contents": {ca: "Sumari", es: "Índice", nl: "Inhoud", et: "Sisukord"}
"Contributes to": {ca: "Col·labora en", es: "Colabora en", nl: "Draagt bij aan", et: "Panustab"}
"Copied": {ca: "S'ha copiat", es: "Copiado", nl: "Gekopieerd", et: "Kopeeritud"}
"Copy": {ca: "Copia", es: "Copiar", nl: "Kopiëren", et: "Kopeeri"}
"Copyright not evaluated": {ca: "Drets d'autor no avaluats", es: "Derechos de autor no evaluados", nl: "Auteursrecht niet onderzocht", et: "Autoriõigus hindamata"}
"Created": {ca: "Creat", es: "Creado", nl: "Aangemaakt", et: "Loodud"}
"Creates": {ca: "Crea", es: "Crea", nl: "Maakt", et: "Loob"}
"Damage found": {ca: "Danys detectats", es: "Daños detectados", nl: "Schade gevonden", et: "Leiti kahjustus"}
"Dashboard": {ca: "Tauler", es: "Panel", nl: "Overzicht", et: "Töölaud"}
"Date": {ca: "Data", es: "Fecha", nl: "Datum", et: "Aeg"}
"Deliver": {ca: "Lliura", es: "Entregar", nl: "Aanleveren", et: "Anna üle"}
"Description": {ca: "Descripció", es: "Descripción", nl: "Beschrijving", et: "Kirjeldus"}
"Digital collection": {ca: "Col·lecció digital", es: "Colección digital", nl: "Digitale collectie", et: "Digitaalne kogu"}
"Discarded": {ca: "Descartat", es: "Descartado", nl: "Verworpen", et: "Kõrvale jäetud"}
"Downloads": {ca: "Baixades", es: "Descargas", nl: "Downloads", et: "Allalaadimised"}
"Draft": {ca: "Esborrany", es: "Borrador", nl: "Concept", et: "Mustand"}
"Edited": {ca: "Editat", es: "Editado", nl: "Bewerkt", et: "Muudetud"}
"Erased for good": {ca: "Esborrat definitivament", es: "Borrado definitivamente", nl: "Voorgoed gewist", et: "Jäädavalt kustutatud"}
"Fit": {ca: "Ajusta", es: "Ajustar", nl: "Passend", et: "Mahuta"}
"For staff": {ca: "Per al personal", es: "Para el personal", nl: "Voor medewerkers", et: "Töötajatele"}
"Full screen": {ca: "Pantalla completa", es: "Pantalla completa", nl: "Volledig scherm", et: "Täisekraan"}
"Funds": {ca: "Finança", es: "Financia", nl: "Financiert", et: "Rahastab"}
"Gives access to": {ca: "Dona accés a", es: "Da acceso a", nl: "Geeft toegang tot", et: "Annab juurdepääsu"}
"Has no": {ca: "Sense", es: "Sin", nl: "Zonder", et: "Puudub"}
"Has the contributor": {ca: "Té com a col·laborador", es: "Tiene como colaborador", nl: "Heeft als bijdrager", et: "Kaasaaitaja"}
"Has the part": {ca: "Té com a part", es: "Tiene como parte", nl: "Heeft als deel", et: "Sisaldab"}
"Has the source": {ca: "Té com a font", es: "Tiene como fuente", nl: "Heeft als bron", et: "Allikas"}
"History found in a file": {ca: "Història trobada en un fitxer", es: "Historial encontrado en un archivo", nl: "Geschiedenis in een bestand gevonden", et: "Failist leitud ajalugu"}
"Image": {ca: "Imatge", es: "Imagen", nl: "Afbeelding", et: "Pilt"}
"In copyright": {ca: "Amb drets d'autor", es: "Con derechos de autor", nl: "Auteursrechtelijk beschermd", et: "Autoriõigusega kaitstud"}
"In copyright, EU orphan work": {ca: "Amb drets d'autor, obra òrfena de la UE", es: "Con derechos de autor, obra huérfana de la UE", nl: "Auteursrechtelijk beschermd, verweesd werk (EU)", et: "Autoriõigusega kaitstud, ELi orbteos"}
"In copyright, educational use permitted": {ca: "Amb drets d'autor, ús educatiu permès", es: "Con derechos de autor, uso educativo permitido", nl: "Auteursrechtelijk beschermd, educatief gebruik toegestaan", et: "Autoriõigusega kaitstud, õppeotstarbeline kasutus lubatud"}
"Institution": {ca: "Institució", es: "Institución", nl: "Instelling", et: "Asutus"}
"Inventory": {ca: "Inventari", es: "Inventario", nl: "Inventaris", et: "Register"}
"Is created by": {ca: "És creat per", es: "Es creado por", nl: "Is gemaakt door", et: "Looja"}
"Is funded by": {ca: "És finançat per", es: "Es financiado por", nl: "Wordt gefinancierd door", et: "Rahastaja"}
"Is located at": {ca: "Es troba a", es: "Se encuentra en", nl: "Bevindt zich bij", et: "Asukoht"}
"Is part of": {ca: "Forma part de", es: "Forma parte de", nl: "Is deel van", et: "On osa"}
"Is related to ({role})": {ca: "Està relacionat amb ({role})", es: "Está relacionado con ({role})", nl: "Is verwant aan ({role})", et: "On seotud ({role})"}
"Is responsible for": {ca: "És responsable de", es: "Es responsable de", nl: "Is verantwoordelijk voor", et: "Vastutab"}
"Is the location of": {ca: "És la ubicació de", es: "Es la ubicación de", nl: "Is de bewaarplaats van", et: "Hoiab"}
"Is the responsibility of": {ca: "És responsabilitat de", es: "Es responsabilidad de", nl: "Valt onder", et: "Vastutaja"}
"Is the source of": {ca: "És la font de", es: "Es la fuente de", nl: "Is de bron van", et: "On allikaks"}
"It is in the public domain, but a digitisation contract rules out commercial use.": {ca: "És de domini públic, però un contracte de digitalització n'exclou l'ús comercial.", es: "Es de dominio público, pero un contrato de digitalización excluye el uso comercial.", nl: "Het is publiek domein, maar een digitaliseringscontract sluit commercieel gebruik uit.", et: "See on avalik omand, kuid digiteerimisleping välistab ärilise kasutuse."}
"It is in the public domain, but another law limits its use.": {ca: "És de domini públic, però una altra llei en limita l'ús.", es: "Es de dominio público, pero otra ley limita su uso.", nl: "Het is publiek domein, maar een andere wet beperkt het gebruik.", et: "See on avalik omand, kuid muu seadus piirab selle kasutamist."}
"It may be used in education. Other uses need permission.": {ca: "Es pot fer servir en l'ensenyament. Per a altres usos cal permís.", es: "Puede usarse en la enseñanza. Otros usos requieren permiso.", nl: "Het mag in het onderwijs worden gebruikt. Voor ander gebruik is toestemming nodig.", et: "Seda võib kasutada õppetöös. Muuks kasutuseks on vaja luba."}
"Items": {ca: "Documents", es: "Documentos", nl: "Objecten", et: "Objektid"}
"Language": {ca: "Llengua", es: "Idioma", nl: "Taal", et: "Keel"}
"Librarian": {ca: "Bibliotecari", es: "Bibliotecario", nl: "Bibliothecaris", et: "Raamatukoguhoidja"}
"Main": {ca: "Principal", es: "Principal", nl: "Hoofdmenu", et: "Peamenüü"}
"More": {ca: "Més", es: "Más", nl: "Meer", et: "Veel"}
"Moving image": {ca: "Imatge en moviment", es: "Imagen en movimiento", nl: "Bewegend beeld", et: "Liikuv pilt"}
"Name or email address": {ca: "Nom o adreça electrònica", es: "Nombre o correo electrónico", nl: "Naam of e-mailadres", et: "Nimi või e-posti aadress"}
"Narrow the list": {ca: "Restringeix la llista", es: "Restringir la lista", nl: "Lijst verfijnen", et: "Kitsenda loendit"}
"New pages published": {ca: "Pàgines noves publicades", es: "Páginas nuevas publicadas", nl: "Nieuwe pagina's gepubliceerd", et: "Uued leheküljed avaldatud"}
"Next page": {ca: "Pàgina següent", es: "Página siguiente", nl: "Volgende pagina", et: "Järgmine leht"}
"No copyright applies. Anyone may use it for any purpose.": {ca: "No té drets d'autor. Tothom el pot fer servir per a qualsevol finalitat.", es: "No tiene derechos de autor. Cualquiera puede usarlo con cualquier fin.", nl: "Er rust geen auteursrecht op. Iedereen mag het voor elk doel gebruiken.", et: "Autoriõigus ei kehti. Igaüks võib seda mis tahes eesmärgil kasutada."}
"No copyright, non-commercial use only": {ca: "Sense drets d'autor, només ús no comercial", es: "Sin derechos de autor, solo uso no comercial", nl: "Geen auteursrecht, alleen niet-commercieel gebruik", et: "Autoriõiguseta, ainult mitteäriline kasutus"}
"No copyright, other legal restrictions": {ca: "Sense drets d'autor, altres restriccions legals", es: "Sin derechos de autor, otras restricciones legales", nl: "Geen auteursrecht, andere wettelijke beperkingen", et: "Autoriõiguseta, muud õiguslikud piirangud"}
"No password? An administrator can give you a link that signs you in once.": {ca: "No teniu contrasenya? Un administrador us pot donar un enllaç per entrar una vegada.", es: "¿No tiene contraseña? Un administrador puede darle un enlace para entrar una vez.", nl: "Geen wachtwoord? Een beheerder kan u een link geven waarmee u één keer inlogt.", et: "Parooli pole? Haldur saab anda lingi, millega saab ühe korra sisse logida."}
"Not checked for viruses": {ca: "Sense anàlisi de virus", es: "Sin análisis de virus", nl: "Niet op virussen gecontroleerd", et: "Viirusekontroll tegemata"}
"Not found": {ca: "No s'ha trobat", es: "No encontrado", nl: "Niet gevonden", et: "Ei leitud"}
"Nothing was changed. Go back to try again.": {ca: "No s'ha canviat res. Torneu enrere per tornar-ho a provar.", es: "No se ha cambiado nada. Vuelva atrás para intentarlo de nuevo.", nl: "Er is niets gewijzigd. Ga terug om het opnieuw te proberen.", et: "Midagi ei muudetud. Minge tagasi ja proovige uuesti."}
"Nothing was found": {ca: "No s'ha trobat res", es: "No se ha encontrado nada", nl: "Niets gevonden", et: "Midagi ei leitud"}
"Or sign in through your institution in a new tab, and then press Sign in here": {ca: "O entreu a través de la vostra institució en una pestanya nova, i després premeu Entra aquí", es: "O entre a través de su institución en una pestaña nueva y luego pulse Entrar aquí", nl: "Of log in een nieuw tabblad in via uw instelling en druk daarna hier op Inloggen", et: "Või logige uuel vahelehel sisse oma asutuse kaudu ja vajutage siis siin Logi sisse"}
"Page removed": {ca: "Pàgina treta", es: "Página quitada", nl: "Pagina verwijderd", et: "Lehekülg eemaldatud"}
"Page {label}": {ca: "Pàgina {label}", es: "Página {label}", nl: "Pagina {label}", et: "Lehekülg {label}"}
"Pages arranged": {ca: "Pàgines ordenades", es: "Páginas ordenadas", nl: "Pagina's geordend", et: "Leheküljed korrastatud"}
"Pages": {ca: "Pàgines", es: "Páginas", nl: "Pagina's", et: "Leheküljed"}
"Password": {ca: "Contrasenya", es: "Contraseña", nl: "Wachtwoord", et: "Parool"}
"Physical collection": {ca: "Col·lecció física", es: "Colección física", nl: "Fysieke collectie", et: "Füüsiline kogu"}
"Physical object": {ca: "Objecte físic", es: "Objeto físico", nl: "Fysiek object", et: "Ese"}
"Previous page": {ca: "Pàgina anterior", es: "Página anterior", nl: "Vorige pagina", et: "Eelmine lehekülg"}
"Project": {ca: "Projecte", es: "Proyecto", nl: "Project", et: "Projekt"}
"Public domain": {ca: "Domini públic", es: "Dominio público", nl: "Publiek domein", et: "Avalik omand"}
"Public site": {ca: "Lloc públic", es: "Sitio público", nl: "Publieke site", et: "Avalik veebileht"}
"Published": {ca: "Publicat", es: "Publicado", nl: "Gepubliceerd", et: "Avaldatud"}
"Read only": {ca: "Només lectura", es: "Solo lectura", nl: "Alleen lezen", et: "Ainult lugemine"}
"Relation added": {ca: "Relació afegida", es: "Relación añadida", nl: "Relatie toegevoegd", et: "Seos lisatud"}
"Relation removed": {ca: "Relació treta", es: "Relación quitada", nl: "Relatie verwijderd", et: "Seos eemaldatud"}
"Repaired": {ca: "Reparat", es: "Reparado", nl: "Hersteld", et: "Parandatud"}
"Reviewer": {ca: "Revisor", es: "Revisor", nl: "Controleur", et: "Kontrollija"}
"Rights": {ca: "Drets", es: "Derechos", nl: "Rechten", et: "Õigused"}
"Scan replaced": {ca: "Captura substituïda", es: "Captura sustituida", nl: "Scan vervangen", et: "Skaneering asendatud"}
"Scan stored": {ca: "Captura desada", es: "Captura guardada", nl: "Scan opgeslagen", et: "Skaneering salvestatud"}
"Search": {ca: "Cerca", es: "Buscar", nl: "Zoeken", et: "Otsi"}
"See also": {ca: "Vegeu també", es: "Véase también", nl: "Zie ook", et: "Vaata ka"}
"Service": {ca: "Servei", es: "Servicio", nl: "Dienst", et: "Teenus"}
"Settings changed": {ca: "Configuració canviada", es: "Configuración cambiada", nl: "Instellingen gewijzigd", et: "Seaded muudetud"}
"Settings": {ca: "Configuració", es: "Configuración", nl: "Instellingen", et: "Seaded"}
"Show everything": {ca: "Mostra-ho tot", es: "Mostrar todo", nl: "Alles tonen", et: "Näita kõike"}
"Sign in through your institution": {ca: "Entra a través de la institució", es: "Entrar a través de su institución", nl: "Inloggen via uw instelling", et: "Logi sisse oma asutuse kaudu"}
"Sign in": {ca: "Entra", es: "Entrar", nl: "Inloggen", et: "Logi sisse"}
"Sign out": {ca: "Surt", es: "Salir", nl: "Uitloggen", et: "Logi välja"}
"Skip to the content": {ca: "Vés al contingut", es: "Ir al contenido", nl: "Naar de inhoud", et: "Liigu sisu juurde"}
"Something went wrong": {ca: "Alguna cosa ha fallat", es: "Algo ha fallado", nl: "Er is iets misgegaan", et: "Midagi läks valesti"}
"Sound": {ca: "So", es: "Sonido", nl: "Geluid", et: "Heli"}
"Status": {ca: "Estat", es: "Estado", nl: "Status", et: "Olek"}
"Step assigned": {ca: "Pas assignat", es: "Paso asignado", nl: "Stap toegewezen", et: "Etapp määratud"}
"Step completed": {ca: "Pas completat", es: "Paso completado", nl: "Stap afgerond", et: "Etapp lõpetatud"}
"Step reopened": {ca: "Pas reobert", es: "Paso reabierto", nl: "Stap heropend", et: "Etapp uuesti avatud"}
"Still image": {ca: "Imatge fixa", es: "Imagen fija", nl: "Stilstaand beeld", et: "Liikumatu pilt"}
"Studio": {ca: "Estudi", es: "Estudio", nl: "Studio", et: "Stuudio"}
"Text": {ca: "Text", es: "Texto", nl: "Tekst", et: "Tekst"}
"That cannot be done": {ca: "Això no es pot fer", es: "Eso no se puede hacer", nl: "Dat kan niet", et: "Seda ei saa teha"}
"The institution has not yet looked into its copyright.": {ca: "La institució encara no n'ha examinat els drets d'autor.", es: "La institución aún no ha examinado sus derechos de autor.", nl: "De instelling heeft het auteursrecht nog niet onderzocht.", et: "Asutus ei ole selle autoriõigust veel uurinud."}
"The name or the password is wrong.": {ca: "El nom o la contrasenya no són correctes.", es: "El nombre o la contraseña no son correctos.", nl: "De naam of het wachtwoord is onjuist.", et: "Nimi või parool on vale."}
"The rights holder has given up all rights. Anyone may use it for any purpose.": {ca: "El titular ha renunciat a tots els drets. Tothom el pot fer servir per a qualsevol finalitat.", es: "El titular ha renunciado a todos los derechos. Cualquiera puede usarlo con cualquier fin.", nl: "De rechthebbende heeft afstand gedaan van alle rechten. Iedereen mag het voor elk doel gebruiken.", et: "Õiguste omaja on kõigist õigustest loobunud. Igaüks võib seda mis tahes eesmärgil kasutada."}
"The server cannot reach its storage or its database. Try again later.": {ca: "El servidor no pot accedir a l'emmagatzematge o a la base de dades. Torneu-ho a provar més tard.", es: "El servidor no puede acceder al almacenamiento o a la base de datos. Inténtelo más tarde.", nl: "De server kan zijn opslag of zijn database niet bereiken. Probeer het later opnieuw.", et: "Server ei saa ühendust salvestusruumi või andmebaasiga. Proovige hiljem uuesti."}
"The server could not make this page. Try again later.": {ca: "El servidor no ha pogut generar aquesta pàgina. Torneu-ho a provar més tard.", es: "El servidor no ha podido generar esta página. Inténtelo más tarde.", nl: "De server kon deze pagina niet maken. Probeer het later opnieuw.", et: "Server ei saanud seda lehte koostada. Proovige hiljem uuesti."}
"The server's storage is full. What was saved before is safe. Tell an administrator, and try again when there is room.": {ca: "L'emmagatzematge del servidor és ple. El que ja s'havia desat no s'ha perdut. Aviseu un administrador i torneu-ho a provar quan hi hagi espai.", es: "El almacenamiento del servidor está lleno. Lo que ya se había guardado no se ha perdido. Avise a un administrador e inténtelo de nuevo cuando haya espacio.", nl: "De opslag van de server is vol. Wat eerder is opgeslagen, is veilig. Waarschuw een beheerder en probeer het opnieuw als er ruimte is.", et: "Serveri salvestusruum on täis. Varem salvestatu on alles. Teatage haldurile ja proovige uuesti, kui ruumi on."}
"The storage is full": {ca: "L'emmagatzematge és ple", es: "El almacenamiento está lleno", nl: "De opslag is vol", et: "Salvestusruum on täis"}
"There have been too many attempts. Try again in a quarter of an hour.": {ca: "Hi ha hagut massa intents. Torneu-ho a provar d'aquí a un quart d'hora.", es: "Ha habido demasiados intentos. Vuelva a intentarlo dentro de un cuarto de hora.", nl: "Er zijn te veel pogingen gedaan. Probeer het over een kwartier opnieuw.", et: "Katseid on olnud liiga palju. Proovige veerand tunni pärast uuesti."}
"There is nothing to see at this address.": {ca: "No hi ha res en aquesta adreça.", es: "No hay nada en esta dirección.", nl: "Op dit adres is niets te zien.", et: "Sellel aadressil ei ole midagi."}
"This was published once, and has been withdrawn.": {ca: "Això es va publicar i s'ha retirat.", es: "Esto se publicó y ha sido retirado.", nl: "Dit was gepubliceerd en is ingetrokken.", et: "See oli avaldatud ja on tagasi võetud."}
"Try fewer words, or the start of a word.": {ca: "Proveu amb menys paraules o amb l'inici d'una paraula.", es: "Pruebe con menos palabras o con el principio de una palabra.", nl: "Probeer minder woorden, of het begin van een woord.", et: "Proovi vähemate sõnadega või sõna algusega."}
"Turn": {ca: "Gira", es: "Girar", nl: "Draaien", et: "Pööra"}
"Type": {ca: "Tipus", es: "Tipo", nl: "Type", et: "Tüüp"}
"Untitled": {ca: "Sense títol", es: "Sin título", nl: "Zonder titel", et: "Pealkirjata"}
"Uses beyond what the law allows need the rights holder's permission.": {ca: "Els usos que la llei no permet requereixen el permís del titular.", es: "Los usos que la ley no permite requieren el permiso del titular.", nl: "Voor meer dan de wet toestaat is toestemming van de rechthebbende nodig.", et: "Seadusega lubatust laiemaks kasutuseks on vaja õiguste omaja luba."}
"Withdrawn": {ca: "Retirat", es: "Retirado", nl: "Ingetrokken", et: "Tagasi võetud"}
"Work declared": {ca: "Feina declarada", es: "Trabajo declarado", nl: "Bewerking gemeld", et: "Töö märgitud"}
"Your session has ended. Sign in, and what you typed will be sent.": {ca: "La sessió ha acabat. Entreu, i s'enviarà el que heu escrit.", es: "La sesión ha terminado. Entre, y se enviará lo que ha escrito.", nl: "Uw sessie is verlopen. Log in, dan wordt verzonden wat u hebt getypt.", et: "Seanss on lõppenud. Logige sisse ja sisestatu saadetakse ära."}
"Your session has ended. What you have typed is kept, and you will be asked to sign in when you save.": {ca: "La sessió ha acabat. El que heu escrit es conserva, i se us demanarà que entreu quan deseu.", es: "La sesión ha terminado. Lo que ha escrito se conserva, y se le pedirá que entre al guardar.", nl: "Uw sessie is verlopen. Wat u hebt getypt blijft staan; bij het opslaan wordt u gevraagd in te loggen.", et: "Seanss on lõppenud. Sisestatu säilib ja salvestamisel palutakse teil sisse logida."}
"Zoom in": {ca: "Amplia", es: "Ampliar", nl: "Inzoomen", et: "Suurenda"}
"Zoom out": {ca: "Redueix", es: "Reducir", nl: "Uitzoomen", et: "Vähenda"}
"{from}–{to} BCE": {ca: "{from}–{to} aC", es: "{from}–{to} a. C.", nl: "{from}–{to} v.Chr.", et: "{from}–{to} eKr"}
"{n} item": {ca: "{n} document", es: "{n} documento", nl: "{n} object", et: "{n} objekt"}
"{n} items": {ca: "{n} documents", es: "{n} documentos", nl: "{n} objecten", et: "{n} objekti"}
"{n} page": {ca: "{n} pàgina", es: "{n} página", nl: "{n} pagina", et: "{n} lehekülg"}
"{n} pages": {ca: "{n} pàgines", es: "{n} páginas", nl: "{n} pagina's", et: "{n} lehekülge"}
