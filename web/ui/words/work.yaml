# Each English text, and its model-translated wording. A {name} stays as it is.
"Capture": {ca: "Captura", es: "Captura", nl: "Opname", et: "Hõive"}
"Colour correction": {ca: "Correcció de color", es: "Corrección de color", nl: "Kleurcorrectie", et: "Värviparandus"}
"Conversion to another format": {ca: "Conversió a un altre format", es: "Conversión a otro formato", nl: "Omzetting naar een ander formaat", et: "Teisendamine teise vormingusse"}
"Cropping": {ca: "Retall", es: "Recorte", nl: "Bijsnijden", et: "Kärpimine"}
"Device or software": {ca: "Dispositiu o programa", es: "Dispositivo o programa", nl: "Apparaat of software", et: "Seade või tarkvara"}
"It goes into the history of every scan of this batch, and cannot be taken back.": {ca: "S'afegeix a l'historial de cada imatge d'aquest lot, i no es pot desfer.", es: "Se añade al historial de cada imagen de este lote, y no se puede deshacer.", nl: "Dit komt in de geschiedenis van elke scan van deze batch, en kan niet worden teruggenomen.", et: "See lisatakse selle partii iga skanni ajalukku ja seda ei saa tagasi võtta."}
"Record the work": {ca: "Registra la feina", es: "Registrar el trabajo", nl: "Bewerking vastleggen", et: "Märgi töö üles"}
"Resizing": {ca: "Canvi de mida", es: "Cambio de tamaño", nl: "Schalen", et: "Suuruse muutmine"}
"Retouching": {ca: "Retoc", es: "Retoque", nl: "Retoucheren", et: "Retušeerimine"}
"Rotation": {ca: "Rotació", es: "Rotación", nl: "Draaien", et: "Pööramine"}
"Say in the note what was done.": {ca: "Indiqueu a la nota què es va fer.", es: "Indique en la nota qué se hizo.", nl: "Vermeld in de notitie wat er is gedaan.", et: "Kirjutage märkusesse, mida tehti."}
"Sharpening": {ca: "Enfocament", es: "Enfoque", nl: "Verscherpen", et: "Teravustamine"}
"Something else": {ca: "Una altra cosa", es: "Otra cosa", nl: "Iets anders", et: "Midagi muud"}
"Stitching": {ca: "Unió d'imatges", es: "Unión de imágenes", nl: "Beelden samenvoegen", et: "Piltide liitmine"}
"Straightening": {ca: "Redreçament", es: "Enderezado", nl: "Rechtzetten", et: "Sirgestamine"}
"That date is in the future.": {ca: "Aquesta data és futura.", es: "Esa fecha es futura.", nl: "Die datum ligt in de toekomst.", et: "See kuupäev on tulevikus."}
"What was done": {ca: "Què es va fer", es: "Qué se hizo", nl: "Wat is er gedaan", et: "Mida tehti"}
"Who did it": {ca: "Qui ho va fer", es: "Quién lo hizo", nl: "Wie het deed", et: "Kes tegi"}
"Work done before delivery": {ca: "Feina feta abans del lliurament", es: "Trabajo hecho antes de la entrega", nl: "Bewerkingen vóór de levering", et: "Enne üleandmist tehtud töö"}
