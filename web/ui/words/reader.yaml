# Each English text, and its model-translated wording. A {name} stays as it is.
"All pages as PDF": {ca: "Totes les pàgines en PDF", es: "Todas las páginas en PDF", nl: "Alle pagina's als pdf", et: "Kõik leheküljed PDF-ina"}
"Cite this": {ca: "Com citar-ho", es: "Cómo citar", nl: "Citeren", et: "Viitamine"}
"Collections appear here as soon as they are published.": {ca: "Les col·leccions apareixen aquí tan bon punt es publiquen.", es: "Las colecciones aparecen aquí en cuanto se publican.", nl: "Collecties verschijnen hier zodra ze zijn gepubliceerd.", et: "Kogud ilmuvad siia kohe pärast avaldamist."}
"Go to page": {ca: "Ves a la pàgina", es: "Ir a la página", nl: "Ga naar pagina", et: "Mine leheküljele"}
"Master file ({size})": {ca: "Fitxer màster ({size})", es: "Archivo máster ({size})", nl: "Masterbestand ({size})", et: "Arhiivifail ({size})"}
"Nothing has been published yet": {ca: "Encara no s'ha publicat res", es: "Aún no se ha publicado nada", nl: "Er is nog niets gepubliceerd", et: "Midagi pole veel avaldatud"}
"Related": {ca: "Relacionats", es: "Relacionados", nl: "Verwant", et: "Seotud"}
"Search all collections": {ca: "Cerca a totes les col·leccions", es: "Buscar en todas las colecciones", nl: "Zoek in alle collecties", et: "Otsi kõigist kogudest"}
"Search this collection": {ca: "Cerca en aquesta col·lecció", es: "Buscar en esta colección", nl: "Zoek in deze collectie", et: "Otsi sellest kogust"}
"This page as JPEG": {ca: "Aquesta pàgina en JPEG", es: "Esta página en JPEG", nl: "Deze pagina als JPEG", et: "See lehekülg JPEG-ina"}
"Title, name, place or subject": {ca: "Títol, nom, lloc o matèria", es: "Título, nombre, lugar o materia", nl: "Titel, naam, plaats of onderwerp", et: "Pealkiri, nimi, koht või teema"}
"{n} digital collection": {ca: "{n} col·lecció digital", es: "{n} colección digital", nl: "{n} digitale collectie", et: "{n} digitaalne kogu"}
"{n} digital collections": {ca: "{n} col·leccions digitals", es: "{n} colecciones digitales", nl: "{n} digitale collecties", et: "{n} digitaalset kogu"}
