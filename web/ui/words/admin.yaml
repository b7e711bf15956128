# Each English text, and its model-translated wording. A {name} stays as it is.
"A few sentences on what a reader finds in it.": {ca: "Unes frases sobre què hi trobarà el lector.", es: "Unas frases sobre lo que el lector encontrará en ella.", nl: "Een paar zinnen over wat een lezer erin vindt.", et: "Paar lauset sellest, mida lugeja sealt leiab."}
"A studio delivers, a reviewer accepts pages, and a librarian describes and publishes.": {ca: "L'estudi lliura, el revisor accepta pàgines i el bibliotecari descriu i publica.", es: "El estudio entrega, el revisor acepta páginas y el bibliotecario describe y publica.", nl: "Een studio levert aan, een controleur keurt pagina's goed en een bibliothecaris beschrijft en publiceert.", et: "Stuudio annab üle, kontrollija kinnitab lehekülgi ning raamatukoguhoidja kirjeldab ja avaldab."}
"A token lets the platen command or another program act with these roles.": {ca: "Un testimoni permet que l'ordre platen o un altre programa actuï amb aquests rols.", es: "Un token permite que la orden platen u otro programa actúe con estos roles.", nl: "Met een token handelt de opdracht platen of een ander programma met deze rollen.", et: "Võti lubab käsul platen või muul programmil nende rollidega tegutseda."}
"A webhook tells another system when a batch moves on or something is published.": {ca: "Un webhook avisa un altre sistema quan un lot avança o es publica alguna cosa.", es: "Un webhook avisa a otro sistema cuando un lote avanza o se publica algo.", nl: "Een webhook meldt een ander systeem dat een levering verdergaat of dat iets is gepubliceerd.", et: "Veebihaak teatab teisele süsteemile, kui partii liigub edasi või midagi avaldatakse."}
"API tokens": {ca: "Testimonis d'API", es: "Tokens de API", nl: "API-tokens", et: "API võtmed"}
"Add a person": {ca: "Afegeix una persona", es: "Añadir una persona", nl: "Persoon toevoegen", et: "Lisa inimene"}
"Add another collection": {ca: "Afegeix una altra col·lecció", es: "Añadir otra colección", nl: "Nog een collectie toevoegen", et: "Lisa veel üks kogu"}
"Add people": {ca: "Afegeix persones", es: "Añadir personas", nl: "Personen toevoegen", et: "Lisa inimesi"}
"Add": {ca: "Afegeix", es: "Añadir", nl: "Toevoegen", et: "Lisa"}
"Address of a record's page": {ca: "Adreça de la pàgina d'un registre", es: "Dirección de la página de un registro", nl: "Adres van de pagina van een record", et: "Kirje lehe aadress"}
"All collections": {ca: "Totes les col·leccions", es: "Todas las colecciones", nl: "Alle collecties", et: "Kõik kogud"}
"At least {n} characters. A few words are easy to remember.": {ca: "Com a mínim {n} caràcters. Unes quantes paraules són fàcils de recordar.", es: "Al menos {n} caracteres. Unas cuantas palabras son fáciles de recordar.", nl: "Minstens {n} tekens. Een paar woorden zijn makkelijk te onthouden.", et: "Vähemalt {n} märki. Paari sõna on lihtne meeles pidada."}
"Built in": {ca: "Predefinits", es: "Predefinidos", nl: "Ingebouwd", et: "Sisseehitatud"}
"Capture profile": {ca: "Perfil de captura", es: "Perfil de captura", nl: "Opnameprofiel", et: "Hõiveprofiil"}
"Catalogues": {ca: "Catàlegs", es: "Catálogos", nl: "Catalogi", et: "Kataloogid"}
"Choose a file.": {ca: "Trieu un fitxer.", es: "Elija un archivo.", nl: "Kies een bestand.", et: "Valige fail."}
"Choose a password": {ca: "Trieu una contrasenya", es: "Elija una contraseña", nl: "Kies een wachtwoord", et: "Valige parool"}
"Continue to Platen": {ca: "Continua a Platen", es: "Continuar a Platen", nl: "Doorgaan naar Platen", et: "Jätka Platenisse"}
"Copy this now. It cannot be shown again.": {ca: "Copieu-ho ara. No es podrà tornar a mostrar.", es: "Cópielo ahora. No se podrá volver a mostrar.", nl: "Kopieer dit nu. Het kan niet opnieuw worden getoond.", et: "Kopeerige see kohe. Seda ei saa uuesti näidata."}
"Disable the account": {ca: "Desactiva el compte", es: "Desactivar la cuenta", nl: "Account uitschakelen", et: "Sulge konto"}
"Each collection has its own profile, workflow and defaults, on its page in the inventory.": {ca: "Cada col·lecció té el seu perfil, flux de treball i valors per defecte, a la seva pàgina de l'inventari.", es: "Cada colección tiene su perfil, flujo de trabajo y valores predeterminados, en su página del inventario.", nl: "Elke collectie heeft een eigen profiel, werkstroom en standaardwaarden, op haar pagina in de inventaris.", et: "Igal kogul on oma profiil, töövoog ja vaikeväärtused selle lehel registris."}
"Edition of MICHAEL": {ca: "Edició de MICHAEL", es: "Edición de MICHAEL", nl: "Editie van MICHAEL", et: "MICHAELi väljaanne"}
"Email address": {ca: "Adreça electrònica", es: "Correo electrónico", nl: "E-mailadres", et: "E-posti aadress"}
"Every scan belongs to a digital collection.": {ca: "Cada imatge pertany a una col·lecció digital.", es: "Cada imagen pertenece a una colección digital.", nl: "Elke scan hoort bij een digitale collectie.", et: "Iga skann kuulub mõnda digitaalsesse kogusse."}
"General": {ca: "General", es: "General", nl: "Algemeen", et: "Üldine"}
"Getting started": {ca: "Primers passos", es: "Primeros pasos", nl: "Aan de slag", et: "Alustamine"}
"Give the studio, the reviewers and the librarians their accounts, or deliver a first folder yourself.": {ca: "Creeu els comptes de l'estudi, els revisors i els bibliotecaris, o lliureu vós mateix una primera carpeta.", es: "Cree las cuentas del estudio, los revisores y los bibliotecarios, o entregue usted una primera carpeta.", nl: "Geef de studio, de controleurs en de bibliothecarissen een account, of lever zelf een eerste map aan.", et: "Looge stuudiole, kontrollijatele ja raamatukoguhoidjatele kontod või andke esimene kaust ise üle."}
"In full. Europeana shows it as the data provider.": {ca: "Complet. Europeana el mostra com a proveïdor de dades.", es: "Completo. Europeana lo muestra como proveedor de datos.", nl: "Voluit. Europeana toont dit als de dataleverancier.", et: "Täielikult. Europeana näitab seda andmete esitajana."}
"Index of record numbers": {ca: "Índex dels números de registre", es: "Índice de los números de registro", nl: "Index van recordnummers", et: "Kirjenumbrite indeks"}
"International": {ca: "Internacional", es: "Internacional", nl: "Internationaal", et: "Rahvusvaheline"}
"It lasts": {ca: "Durada", es: "Duración", nl: "Geldigheid", et: "Kehtivus"}
"It says which fields an item needs.": {ca: "Indica quins camps necessita un document.", es: "Indica qué campos necesita un documento.", nl: "Het bepaalt welke velden een object nodig heeft.", et: "See määrab, milliseid välju objekt vajab."}
"It says which limits a scan must meet.": {ca: "Indica quins límits ha de complir una imatge.", es: "Indica qué límites debe cumplir una imagen.", nl: "Het bepaalt aan welke eisen een scan moet voldoen.", et: "See määrab, millistele nõuetele skann peab vastama."}
"It says which steps a batch goes through.": {ca: "Indica per quins passos passa un lot.", es: "Indica por qué pasos pasa un lote.", nl: "Die bepaalt welke stappen een levering doorloopt.", et: "See määrab, millised sammud partii läbib."}
"It signs in, and stands in every history, so it cannot be changed.": {ca: "Serveix per entrar i consta a tots els historials; per això no es pot canviar.", es: "Sirve para entrar y consta en todos los historiales, por lo que no se puede cambiar.", nl: "Hiermee logt men in en het staat in elke geschiedenis, dus het kan niet worden gewijzigd.", et: "Sellega logitakse sisse ja see jääb igasse ajalukku, seega ei saa seda muuta."}
"Its name for MARCXML": {ca: "El seu nom per a MARCXML", es: "Su nombre para MARCXML", nl: "Zijn naam voor MARCXML", et: "Selle nimetus MARCXML-i kohta"}
"Let back in": {ca: "Reactiva", es: "Reactivar", nl: "Weer inschakelen", et: "Ava uuesti"}
"Letters, digits and hyphens. The same name again replaces the earlier one.": {ca: "Lletres, xifres i guionets. Si repetiu un nom, se substitueix l'anterior.", es: "Letras, cifras y guiones. Si repite un nombre, se sustituye el anterior.", nl: "Letters, cijfers en streepjes. Dezelfde naam vervangt de eerdere.", et: "Tähed, numbrid ja sidekriipsud. Sama nimi asendab varasema."}
"Load the file": {ca: "Carrega el fitxer", es: "Cargar el archivo", nl: "Bestand laden", et: "Laadi fail"}
"Make a sign-in link": {ca: "Crea un enllaç d'entrada", es: "Crear un enlace de acceso", nl: "Inloglink maken", et: "Loo sisselogimislink"}
"Make a token": {ca: "Crea un testimoni", es: "Crear un token", nl: "Token maken", et: "Loo võti"}
"Make my account": {ca: "Crea el meu compte", es: "Crear mi cuenta", nl: "Mijn account maken", et: "Loo minu konto"}
"Make your own account first. It is the administrator's, and can add everyone else.": {ca: "Creeu primer el vostre compte. És el de l'administrador, i pot afegir tots els altres.", es: "Cree primero su cuenta. Es la del administrador, y puede añadir a todos los demás.", nl: "Maak eerst uw eigen account. Dat is van de beheerder, en kan alle anderen toevoegen.", et: "Looge kõigepealt enda konto. See on halduri konto, millega saab lisada kõik teised."}
"Name of this site": {ca: "Nom d'aquest lloc", es: "Nombre de este sitio", nl: "Naam van deze site", et: "Selle saidi nimi"}
"Name": {ca: "Nom", es: "Nombre", nl: "Naam", et: "Nimi"}
"New password": {ca: "Contrasenya nova", es: "Contraseña nueva", nl: "Nieuw wachtwoord", et: "Uus parool"}
"No account here has the address {email}. Ask an administrator for one.": {ca: "Aquí cap compte no té l'adreça {email}. Demaneu-ne un a un administrador.", es: "Aquí ninguna cuenta tiene la dirección {email}. Pida una a un administrador.", nl: "Geen account hier heeft het adres {email}. Vraag een beheerder om een account.", et: "Ühelgi siinsel kontol pole aadressi {email}. Küsige haldurilt kontot."}
"No catalogues yet": {ca: "Encara no hi ha catàlegs", es: "Aún no hay catálogos", nl: "Nog geen catalogi", et: "Katalooge veel pole"}
"No vocabularies yet": {ca: "Encara no hi ha vocabularis", es: "Aún no hay vocabularios", nl: "Nog geen termenlijsten", et: "Sõnastikke veel pole"}
"No webhooks yet": {ca: "Encara no hi ha webhooks", es: "Aún no hay webhooks", nl: "Nog geen webhooks", et: "Veebihaake veel pole"}
"Of the text that Platen writes about the scans.": {ca: "Del text que Platen escriu sobre les imatges.", es: "Del texto que Platen escribe sobre las imágenes.", nl: "Van de tekst die Platen over de scans schrijft.", et: "Selles keeles kirjutab Platen skannide kohta."}
"Offer it for": {ca: "Ofereix-lo per a", es: "Ofrecerlo para", nl: "Aanbieden bij", et: "Paku seda väljadel"}
"One of your own, in YAML or JSON": {ca: "Un de propi, en YAML o JSON", es: "Uno propio, en YAML o JSON", nl: "Een eigen, in YAML of JSON", et: "Teie enda oma, YAML või JSON"}
"Part several with semicolons.": {ca: "Si n'hi ha diverses, separeu-les amb punt i coma.", es: "Si hay varias, sepárelas con punto y coma.", nl: "Scheid er meerdere met puntkomma's.", et: "Mitu väärtust eraldage semikooloniga."}
"People and scans": {ca: "Persones i imatges", es: "Personas e imágenes", nl: "Personen en scans", et: "Inimesed ja skannid"}
"People": {ca: "Persones", es: "Personas", nl: "Personen", et: "Inimesed"}
"Present password": {ca: "Contrasenya actual", es: "Contraseña actual", nl: "Huidig wachtwoord", et: "Praegune parool"}
"Profile": {ca: "Perfil", es: "Perfil", nl: "Profiel", et: "Profiil"}
"Profiles and workflows": {ca: "Perfils i fluxos de treball", es: "Perfiles y flujos de trabajo", nl: "Profielen en werkstromen", et: "Profiilid ja töövood"}
"Readers and harvesters see it.": {ca: "El veuen els lectors i els recol·lectors.", es: "Lo ven los lectores y los recolectores.", nl: "Lezers en harvesters zien die.", et: "Seda näevad lugejad ja andmekorjajad."}
"Remove {name}?": {ca: "Voleu suprimir {name}?", es: "¿Quitar {name}?", nl: "{name} verwijderen?", et: "Kas eemaldada {name}?"}
"Remove": {ca: "Suprimeix", es: "Quitar", nl: "Verwijderen", et: "Eemalda"}
"Reviewed: with checks, quality control and approval": {ca: "Revisat: amb comprovacions, control de qualitat i aprovació", es: "Revisado: con comprobaciones, control de calidad y aprobación", nl: "Gecontroleerd: met controles, kwaliteitscontrole en goedkeuring", et: "Kontrollitud: kontrollide, kvaliteedikontrolli ja heakskiiduga"}
"Role": {ca: "Rol", es: "Rol", nl: "Rol", et: "Roll"}
"Roles": {ca: "Rols", es: "Roles", nl: "Rollen", et: "Rollid"}
"SKOS file or spreadsheet": {ca: "Fitxer SKOS o full de càlcul", es: "Archivo SKOS u hoja de cálculo", nl: "SKOS-bestand of spreadsheet", et: "SKOS-fail või tabel"}
"Save the collection": {ca: "Desa la col·lecció", es: "Guardar la colección", nl: "Collectie opslaan", et: "Salvesta kogu"}
"Save the institution": {ca: "Desa la institució", es: "Guardar la institución", nl: "Instelling opslaan", et: "Salvesta asutus"}
"Save the password": {ca: "Desa la contrasenya", es: "Guardar la contraseña", nl: "Wachtwoord opslaan", et: "Salvesta parool"}
"Save": {ca: "Desa", es: "Guardar", nl: "Opslaan", et: "Salvesta"}
"Send a test": {ca: "Envia una prova", es: "Enviar una prueba", nl: "Test sturen", et: "Saada proov"}
"Send them this link. It works once, within a day, and lets them choose a password.": {ca: "Envieu-li aquest enllaç. Funciona un sol cop, durant un dia, i li permet triar una contrasenya.", es: "Envíele este enlace. Funciona una sola vez, durante un día, y le permite elegir una contraseña.", nl: "Stuur deze link door. Hij werkt één keer, binnen een dag, en laat een wachtwoord kiezen.", et: "Saatke talle see link. See töötab ühe korra ööpäeva jooksul ja lubab valida parooli."}
"Short name": {ca: "Nom curt", es: "Nombre corto", nl: "Korte naam", et: "Lühinimi"}
"Shut out": {ca: "Desactivat", es: "Desactivado", nl: "Uitgeschakeld", et: "Suletud"}
"Simple: deliver, describe, publish": {ca: "Simple: lliurar, descriure, publicar", es: "Simple: entregar, describir, publicar", nl: "Eenvoudig: aanleveren, beschrijven, publiceren", et: "Lihtne: üleandmine, kirjeldamine, avaldamine"}
"Tell it of": {ca: "Avisa'l de", es: "Avisarle de", nl: "Melden bij", et: "Teata sündmustest"}
"That is not your password, or it was tried too often.": {ca: "Aquesta no és la vostra contrasenya, o s'ha provat massa vegades.", es: "Esa no es su contraseña, o se ha probado demasiadas veces.", nl: "Dat is niet uw wachtwoord, of het is te vaak geprobeerd.", et: "See ei ole teie parool või on seda liiga palju proovitud."}
"That link has been used or has expired. Ask an administrator for a new one.": {ca: "Aquest enllaç ja s'ha usat o ha caducat. Demaneu-ne un de nou a un administrador.", es: "Ese enlace ya se ha usado o ha caducado. Pida uno nuevo a un administrador.", nl: "Die link is al gebruikt of verlopen. Vraag een beheerder om een nieuwe.", et: "See link on juba kasutatud või aegunud. Küsige haldurilt uus."}
"The change has been saved.": {ca: "S'ha desat el canvi.", es: "Se ha guardado el cambio.", nl: "De wijziging is opgeslagen.", et: "Muudatus on salvestatud."}
"The receiver checks each message with this secret. It cannot be shown again.": {ca: "El receptor comprova cada missatge amb aquest secret. No es podrà tornar a mostrar.", es: "El receptor comprueba cada mensaje con este secreto. No se podrá volver a mostrar.", nl: "De ontvanger controleert elk bericht met dit geheim. Het kan niet opnieuw worden getoond.", et: "Vastuvõtja kontrollib selle saladusega iga sõnumit. Seda ei saa uuesti näidata."}
"The receiver took the test message.": {ca: "El receptor ha acceptat el missatge de prova.", es: "El receptor ha aceptado el mensaje de prueba.", nl: "De ontvanger heeft het testbericht aangenomen.", et: "Vastuvõtja sai proovisõnumi kätte."}
"The test message was not taken: {reason}": {ca: "No s'ha acceptat el missatge de prova: {reason}", es: "No se ha aceptado el mensaje de prueba: {reason}", nl: "Het testbericht is niet aangenomen: {reason}", et: "Proovisõnumit ei võetud vastu: {reason}"}
"The time that it is about, such as 19th century.": {ca: "L'època de què tracta, com ara segle XIX.", es: "La época de la que trata, como siglo XIX.", nl: "De tijd waarover ze gaat, zoals 19e eeuw.", et: "Aeg, mida see käsitleb, näiteks 19. sajand."}
"The title of the collection that holds the originals, if there is one.": {ca: "El títol de la col·lecció que conserva els originals, si n'hi ha.", es: "El título de la colección que conserva los originales, si la hay.", nl: "De titel van de collectie met de originelen, als die er is.", et: "Originaale sisaldava kogu nimetus, kui see on olemas."}
"Their terms are offered while people type, and raise an item's Europeana tier.": {ca: "Els seus termes es proposen en escriure, i pugen el nivell d'Europeana d'un document.", es: "Sus términos se proponen al escribir, y suben el nivel de Europeana de un documento.", nl: "Hun termen worden tijdens het typen voorgesteld, en verhogen het Europeana-niveau van een object.", et: "Nende termineid pakutakse kirjutamise ajal ja need tõstavad objekti Europeana taset."}
"These columns were not used: {names}.": {ca: "No s'han fet servir aquestes columnes: {names}.", es: "No se han usado estas columnas: {names}.", nl: "Deze kolommen zijn niet gebruikt: {names}.", et: "Neid veerge ei kasutatud: {names}."}
"This link no longer works. While there is no administrator, the server prints a new one each time it starts.": {ca: "Aquest enllaç ja no funciona. Mentre no hi hagi administrador, el servidor n'escriu un de nou cada cop que arrenca.", es: "Este enlace ya no funciona. Mientras no haya administrador, el servidor escribe uno nuevo cada vez que arranca.", nl: "Deze link werkt niet meer. Zolang er geen beheerder is, toont de server bij elke start een nieuwe.", et: "See link enam ei tööta. Kuni haldurit pole, väljastab server igal käivitamisel uue."}
"Title": {ca: "Títol", es: "Título", nl: "Titel", et: "Pealkiri"}
"Until it is revoked": {ca: "Fins que es revoqui", es: "Hasta que se revoque", nl: "Tot het wordt ingetrokken", et: "Kuni tühistamiseni"}
"Version of SRU": {ca: "Versió d'SRU", es: "Versión de SRU", nl: "Versie van SRU", et: "SRU versioon"}
"Vocabularies": {ca: "Vocabularis", es: "Vocabularios", nl: "Termenlijsten", et: "Sõnastikud"}
"Web address": {ca: "Adreça web", es: "Dirección web", nl: "Webadres", et: "Veebiaadress"}
"Webhooks": {ca: "Webhooks", es: "Webhooks", nl: "Webhooks", et: "Veebihaagid"}
"Welcome to Platen": {ca: "Us donem la benvinguda a Platen", es: "Le damos la bienvenida a Platen", nl: "Welkom bij Platen", et: "Tere tulemast Platenisse"}
"What it is for": {ca: "Per a què serveix", es: "Para qué sirve", nl: "Waarvoor het dient", et: "Otstarve"}
"Who holds the rights, or that it is in the public domain.": {ca: "Qui en té els drets, o que és de domini públic.", es: "Quién tiene los derechos, o que es de dominio público.", nl: "Wie de rechten heeft, of dat het publiek domein is.", et: "Kellele õigused kuuluvad või et see on avalik omand."}
"With a library catalogue that speaks SRU, an item can be described from its record number.": {ca: "Amb un catàleg de biblioteca que admeti SRU, es pot descriure un document a partir del número de registre.", es: "Con un catálogo de biblioteca que admita SRU, se puede describir un documento a partir del número de registro.", nl: "Met een bibliotheekcatalogus die SRU kent, kan een object worden beschreven aan de hand van het recordnummer.", et: "SRU-d toetava raamatukogukataloogi abil saab objekti kirjeldada kirjenumbri järgi."}
"Workflow": {ca: "Flux de treball", es: "Flujo de trabajo", nl: "Werkstroom", et: "Töövoog"}
"Your account": {ca: "El vostre compte", es: "Su cuenta", nl: "Uw account", et: "Teie konto"}
"Your collections": {ca: "Les vostres col·leccions", es: "Sus colecciones", nl: "Uw collecties", et: "Teie kogud"}
"Your institution did not confirm who you are.": {ca: "La vostra institució no ha confirmat qui sou.", es: "Su institución no ha confirmado quién es usted.", nl: "Uw instelling heeft niet bevestigd wie u bent.", et: "Teie asutus ei kinnitanud teie isikut."}
"Your institution": {ca: "La vostra institució", es: "Su institución", nl: "Uw instelling", et: "Teie asutus"}
"Your institution's sign-in cannot be reached.": {ca: "No es pot accedir al servei d'entrada de la vostra institució.", es: "No se puede acceder al servicio de acceso de su institución.", nl: "De inlogdienst van uw instelling is niet bereikbaar.", et: "Teie asutuse sisselogimisteenus ei ole kättesaadav."}
"Your password has been saved.": {ca: "S'ha desat la contrasenya.", es: "Se ha guardado su contraseña.", nl: "Uw wachtwoord is opgeslagen.", et: "Teie parool on salvestatud."}
"{n} day": {ca: "{n} dia", es: "{n} día", nl: "{n} dag", et: "{n} päev"}
"{n} days": {ca: "{n} dies", es: "{n} días", nl: "{n} dagen", et: "{n} päeva"}
"{n} term": {ca: "{n} terme", es: "{n} término", nl: "{n} term", et: "{n} termin"}
"{n} terms": {ca: "{n} termes", es: "{n} términos", nl: "{n} termen", et: "{n} terminit"}
