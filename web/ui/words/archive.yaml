# Each English text, and its model-translated wording. A {name} stays as it is.
"An audit is under way. Files read so far: {count}": {ca: "Hi ha una auditoria en curs. Fitxers llegits fins ara: {count}", es: "Hay una auditoría en curso. Archivos leídos hasta ahora: {count}", nl: "Er loopt een controle. Tot nu toe gelezen bestanden: {count}", et: "Kontroll on pooleli. Seni loetud faile: {count}"}
"An audit reads every stored byte. A repair copies from a verified copy, and keeps the damaged bytes aside.": {ca: "Una auditoria llegeix tots els bytes desats. Una reparació copia d'una còpia verificada i guarda a part els bytes malmesos.", es: "Una auditoría lee todos los bytes guardados. Una reparación copia de una copia verificada y guarda aparte los bytes dañados.", nl: "Een controle leest elke opgeslagen byte. Herstel gebeurt uit een geverifieerde kopie, en de beschadigde bytes blijven apart bewaard.", et: "Kontroll loeb läbi iga salvestatud baidi. Parandamisel võetakse kontrollitud koopia ja kahjustatud baidid hoitakse eraldi alles."}
"Audit and repair": {ca: "Audita i repara", es: "Auditar y reparar", nl: "Controleren en herstellen", et: "Kontrolli ja paranda"}
"Audit": {ca: "Auditoria", es: "Auditoría", nl: "Controle", et: "Kontroll"}
"Audited: {count} of {total}": {ca: "Auditats: {count} de {total}", es: "Auditados: {count} de {total}", nl: "Gecontroleerd: {count} van {total}", et: "Kontrollitud: {count} / {total}"}
"Damaged files that are not yet repaired: {count}": {ca: "Fitxers malmesos encara sense reparar: {count}", es: "Archivos dañados aún sin reparar: {count}", nl: "Beschadigde bestanden die nog niet zijn hersteld: {count}", et: "Kahjustatud failid, mis on veel parandamata: {count}"}
"Erase for good": {ca: "Esborra definitivament", es: "Borrar definitivamente", nl: "Voorgoed wissen", et: "Kustuta jäädavalt"}
"Erase": {ca: "Esborra", es: "Borrar", nl: "Wissen", et: "Kustuta"}
"Forget this store": {ca: "Oblida aquest magatzem", es: "Olvidar este almacén", nl: "Deze opslag vergeten", et: "Unusta see hoidla"}
"It cannot be read": {ca: "No es pot llegir", es: "No se puede leer", nl: "Het is onleesbaar", et: "Seda ei saa lugeda"}
"It does not belong here": {ca: "No hi hauria de ser", es: "No debería estar aquí", nl: "Het hoort hier niet", et: "See ei kuulu siia"}
"It is a new disk: fill it": {ca: "És un disc nou: omple'l", es: "Es un disco nuevo: llenarlo", nl: "Het is een nieuwe schijf: vullen", et: "See on uus ketas: täida see"}
"It is gone": {ca: "Ha desaparegut", es: "Ha desaparecido", nl: "Het is verdwenen", et: "See on kadunud"}
"It is kept for good, with your name and the date.": {ca: "Es conserva per sempre, amb el vostre nom i la data.", es: "Se conserva para siempre, con su nombre y la fecha.", nl: "Deze blijft voorgoed bewaard, met uw naam en de datum.", et: "See säilib alatiseks koos sinu nime ja kuupäevaga."}
"Its bytes have changed": {ca: "Els seus bytes han canviat", es: "Sus bytes han cambiado", nl: "De bytes zijn gewijzigd", et: "Baidid on muutunud"}
"Main store": {ca: "Magatzem principal", es: "Almacén principal", nl: "Hoofdopslag", et: "Põhihoidla"}
"No longer in use": {ca: "Ja no s'utilitza", es: "Ya no se usa", nl: "Niet meer in gebruik", et: "Pole enam kasutusel"}
"Not yet audited": {ca: "Encara sense auditar", es: "Aún sin auditar", nl: "Nog niet gecontroleerd", et: "Veel kontrollimata"}
"Objects": {ca: "Objectes", es: "Objetos", nl: "Objecten", et: "Objektid"}
"Oldest audit": {ca: "Auditoria més antiga", es: "Auditoría más antigua", nl: "Oudste controle", et: "Vanim kontroll"}
"Only audit": {ca: "Només audita", es: "Solo auditar", nl: "Alleen controleren", et: "Ainult kontrolli"}
"Replica": {ca: "Rèplica", es: "Réplica", nl: "Replica", et: "Koopiahoidla"}
"Since {time}": {ca: "Des de: {time}", es: "Desde: {time}", nl: "Sinds {time}", et: "Alates {time}"}
"Store": {ca: "Magatzem", es: "Almacén", nl: "Opslag", et: "Hoidla"}
"Stores and audits": {ca: "Magatzems i auditories", es: "Almacenes y auditorías", nl: "Opslag en controles", et: "Hoidlad ja kontrollid"}
"The archive": {ca: "L'arxiu", es: "El archivo", nl: "Het archief", et: "Arhiiv"}
"The database does not know it": {ca: "La base de dades no el coneix", es: "La base de datos no lo conoce", nl: "De database kent het niet", et: "Andmebaas ei tunne seda"}
"The history has been altered": {ca: "L'historial s'ha alterat", es: "El historial se ha alterado", nl: "De geschiedenis is aangepast", et: "Ajalugu on muudetud"}
"The item has been erased.": {ca: "El document s'ha esborrat.", es: "El documento se ha borrado.", nl: "Het object is gewist.", et: "Objekt on kustutatud."}
"The last ended at {time}. Files read: {count}. Repaired: {repaired}.": {ca: "L'última va acabar: {time}. Fitxers llegits: {count}. Reparats: {repaired}.", es: "La última terminó: {time}. Archivos leídos: {count}. Reparados: {repaired}.", nl: "De laatste eindigde op {time}. Gelezen bestanden: {count}. Hersteld: {repaired}.", et: "Viimane lõppes {time}. Loetud faile: {count}. Parandatud: {repaired}."}
"There is no replica, so a damaged scan could not be repaired.": {ca: "No hi ha cap rèplica, de manera que una imatge malmesa no es podria reparar.", es: "No hay ninguna réplica, así que una imagen dañada no podría repararse.", nl: "Er is geen replica, dus een beschadigde scan zou niet te herstellen zijn.", et: "Koopiahoidlat pole, seega ei saaks kahjustatud skanni parandada."}
"These stores follow when they can be reached: {stores}": {ca: "Aquests magatzems ho faran quan siguin accessibles: {stores}", es: "Estos almacenes lo harán cuando estén accesibles: {stores}", nl: "Deze opslag volgt zodra die bereikbaar is: {stores}", et: "Need hoidlad järgnevad, kui need on kättesaadavad: {stores}"}
"This destroys the item's scans, description and history in every store, and cannot be undone. To take it from public view, withdraw it instead.": {ca: "Això destrueix les imatges, la descripció i l'historial del document a tots els magatzems, i no es pot desfer. Per treure'l de la vista pública, retireu-lo.", es: "Esto destruye las imágenes, la descripción y el historial del documento en todos los almacenes, y no se puede deshacer. Para quitarlo de la vista pública, retírelo.", nl: "Dit vernietigt de scans, de beschrijving en de geschiedenis van het object in elke opslag, en kan niet ongedaan worden gemaakt. Trek het in om het alleen voor het publiek te verbergen.", et: "See hävitab objekti skannid, kirjelduse ja ajaloo kõigis hoidlates ning seda ei saa tagasi võtta. Avalikkuse eest peitmiseks võta see hoopis avaldamisest tagasi."}
"This is not the item's id.": {ca: "Aquest no és l'identificador del document.", es: "Este no es el identificador del documento.", nl: "Dit is niet de id van het object.", et: "See ei ole selle objekti id."}
"To copy": {ca: "Per copiar", es: "Por copiar", nl: "Te kopiëren", et: "Kopeerida"}
"Type the item's id to confirm": {ca: "Escriviu l'identificador del document per confirmar", es: "Escriba el identificador del documento para confirmar", nl: "Typ ter bevestiging de id van het object", et: "Kinnitamiseks sisesta objekti id"}
"{store} has been out of reach since {time}.": {ca: "{store} és inaccessible des de: {time}.", es: "{store} está inaccesible desde: {time}.", nl: "{store} is onbereikbaar sinds {time}.", et: "{store} on kättesaamatu alates {time}."}
