# Each English text, and its model-translated wording. A {name} stays as it is.
"Administrator": {ca: "Administrador", es: "Administrador", nl: "Beheerder", et: "Haldur"}
"Batches": {ca: "Lots", es: "Lotes", nl: "Leveringen", et: "Partiid"}
"Collections": {ca: "Col·leccions", es: "Colecciones", nl: "Collecties", et: "Kogud"}
"Copied": {ca: "S'ha copiat", es: "Copiado", nl: "Gekopieerd", et: "Kopeeritud"}
"Copy": {ca: "Copia", es: "Copiar", nl: "Kopiëren", et: "Kopeeri"}
"Dashboard": {ca: "Tauler", es: "Panel", nl: "Overzicht", et: "Töölaud"}
"Deliver": {ca: "Lliura", es: "Entregar", nl: "Aanleveren", et: "Anna üle"}
"Digital collection": {ca: "Col·lecció digital", es: "Colección digital", nl: "Digitale collectie", et: "Digitaalne kogu"}
"Draft": {ca: "Esborrany", es: "Borrador", nl: "Concept", et: "Mustand"}
"Fit": {ca: "Ajusta", es: "Ajustar", nl: "Passend", et: "Mahuta"}
"For staff": {ca: "Per al personal", es: "Para el personal", nl: "Voor medewerkers", et: "Töötajatele"}
"Full screen": {ca: "Pantalla completa", es: "Pantalla completa", nl: "Volledig scherm", et: "Täisekraan"}
"Institution": {ca: "Institució", es: "Institución", nl: "Instelling", et: "Asutus"}
"Inventory": {ca: "Inventari", es: "Inventario", nl: "Inventaris", et: "Register"}
"Items": {ca: "Documents", es: "Documentos", nl: "Objecten", et: "Objektid"}
"Language": {ca: "Llengua", es: "Idioma", nl: "Taal", et: "Keel"}
"Librarian": {ca: "Bibliotecari", es: "Bibliotecario", nl: "Bibliothecaris", et: "Raamatukoguhoidja"}
"Main": {ca: "Principal", es: "Principal", nl: "Hoofdmenu", et: "Peamenüü"}
"Name or email address": {ca: "Nom o adreça electrònica", es: "Nombre o correo electrónico", nl: "Naam of e-mailadres", et: "Nimi või e-posti aadress"}
"Next page": {ca: "Pàgina següent", es: "Página siguiente", nl: "Volgende pagina", et: "Järgmine leht"}
"No password? An administrator can give you a link that signs you in once.":
  ca: "No teniu contrasenya? Un administrador us pot donar un enllaç per entrar una vegada."
  es: "¿No tiene contraseña? Un administrador puede darle un enlace para entrar una vez."
  nl: "Geen wachtwoord? Een beheerder kan u een link geven waarmee u één keer inlogt."
  et: "Parooli pole? Haldur saab anda lingi, millega saab ühe korra sisse logida."
"Not found": {ca: "No s'ha trobat", es: "No encontrado", nl: "Niet gevonden", et: "Ei leitud"}
"Nothing was changed. Go back to try again.":
  ca: "No s'ha canviat res. Torneu enrere per tornar-ho a provar."
  es: "No se ha cambiado nada. Vuelva atrás para intentarlo de nuevo."
  nl: "Er is niets gewijzigd. Ga terug om het opnieuw te proberen."
  et: "Midagi ei muudetud. Minge tagasi ja proovige uuesti."
"Or sign in through your institution in a new tab, and then press Sign in here":
  ca: "O entreu a través de la vostra institució en una pestanya nova, i després premeu Entra aquí"
  es: "O entre a través de su institución en una pestaña nueva y luego pulse Entrar aquí"
  nl: "Of log in een nieuw tabblad in via uw instelling en druk daarna hier op Inloggen"
  et: "Või logige uuel vahelehel sisse oma asutuse kaudu ja vajutage siis siin Logi sisse"
"Password": {ca: "Contrasenya", es: "Contraseña", nl: "Wachtwoord", et: "Parool"}
"Physical collection": {ca: "Col·lecció física", es: "Colección física", nl: "Fysieke collectie", et: "Füüsiline kogu"}
"Project": {ca: "Projecte", es: "Proyecto", nl: "Project", et: "Projekt"}
"Public site": {ca: "Lloc públic", es: "Sitio público", nl: "Publieke site", et: "Avalik veebileht"}
"Published": {ca: "Publicat", es: "Publicado", nl: "Gepubliceerd", et: "Avaldatud"}
"Read only": {ca: "Només lectura", es: "Solo lectura", nl: "Alleen lezen", et: "Ainult lugemine"}
"Reviewer": {ca: "Revisor", es: "Revisor", nl: "Controleur", et: "Kontrollija"}
"Search": {ca: "Cerca", es: "Buscar", nl: "Zoeken", et: "Otsi"}
"Service": {ca: "Servei", es: "Servicio", nl: "Dienst", et: "Teenus"}
"Settings": {ca: "Configuració", es: "Configuración", nl: "Instellingen", et: "Seaded"}
"Sign in": {ca: "Entra", es: "Entrar", nl: "Inloggen", et: "Logi sisse"}
"Sign in through your institution":
  {ca: "Entra a través de la institució", es: "Entrar a través de su institución", nl: "Inloggen via uw instelling", et: "Logi sisse oma asutuse kaudu"}
"Sign out": {ca: "Surt", es: "Salir", nl: "Uitloggen", et: "Logi välja"}
"Skip to the content": {ca: "Vés al contingut", es: "Ir al contenido", nl: "Naar de inhoud", et: "Liigu sisu juurde"}
"Something went wrong": {ca: "Alguna cosa ha fallat", es: "Algo ha fallado", nl: "Er is iets misgegaan", et: "Midagi läks valesti"}
"Studio": {ca: "Estudi", es: "Estudio", nl: "Studio", et: "Stuudio"}
"That cannot be done": {ca: "Això no es pot fer", es: "Eso no se puede hacer", nl: "Dat kan niet", et: "Seda ei saa teha"}
"The name or the password is wrong.":
  {ca: "El nom o la contrasenya no són correctes.", es: "El nombre o la contraseña no son correctos.", nl: "De naam of het wachtwoord is onjuist.", et: "Nimi või parool on vale."}
"The server could not make this page. Try again later.":
  ca: "El servidor no ha pogut generar aquesta pàgina. Torneu-ho a provar més tard."
  es: "El servidor no ha podido generar esta página. Inténtelo más tarde."
  nl: "De server kon deze pagina niet maken. Probeer het later opnieuw."
  et: "Server ei saanud seda lehte koostada. Proovige hiljem uuesti."
"There have been too many attempts. Try again in a quarter of an hour.":
  ca: "Hi ha hagut massa intents. Torneu-ho a provar d'aquí a un quart d'hora."
  es: "Ha habido demasiados intentos. Vuelva a intentarlo dentro de un cuarto de hora."
  nl: "Er zijn te veel pogingen gedaan. Probeer het over een kwartier opnieuw."
  et: "Katseid on olnud liiga palju. Proovige veerand tunni pärast uuesti."
"There is nothing to see at this address.":
  {ca: "No hi ha res en aquesta adreça.", es: "No hay nada en esta dirección.", nl: "Op dit adres is niets te zien.", et: "Sellel aadressil ei ole midagi."}
"This was published once, and has been withdrawn.":
  {ca: "Això es va publicar i s'ha retirat.", es: "Esto se publicó y ha sido retirado.", nl: "Dit was gepubliceerd en is ingetrokken.", et: "See oli avaldatud ja on tagasi võetud."}
"Turn": {ca: "Gira", es: "Girar", nl: "Draaien", et: "Pööra"}
"Withdrawn": {ca: "Retirat", es: "Retirado", nl: "Ingetrokken", et: "Tagasi võetud"}
"Your session has ended. Sign in, and what you typed will be sent.":
  ca: "La sessió ha acabat. Entreu, i s'enviarà el que heu escrit."
  es: "La sesión ha terminado. Entre, y se enviará lo que ha escrito."
  nl: "Uw sessie is verlopen. Log in, dan wordt verzonden wat u hebt getypt."
  et: "Seanss on lõppenud. Logige sisse ja sisestatu saadetakse ära."
"Your session has ended. What you have typed is kept, and you will be asked to sign in when you save.":
  ca: "La sessió ha acabat. El que heu escrit es conserva, i se us demanarà que entreu quan deseu."
  es: "La sesión ha terminado. Lo que ha escrito se conserva, y se le pedirá que entre al guardar."
  nl: "Uw sessie is verlopen. Wat u hebt getypt blijft staan; bij het opslaan wordt u gevraagd in te loggen."
  et: "Seanss on lõppenud. Sisestatu säilib ja salvestamisel palutakse teil sisse logida."
"Zoom in": {ca: "Amplia", es: "Ampliar", nl: "Inzoomen", et: "Suurenda"}
"Zoom out": {ca: "Redueix", es: "Reducir", nl: "Uitzoomen", et: "Vähenda"}
