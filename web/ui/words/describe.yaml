# Each English text, and its model-translated wording. A {name} stays as it is.
"A code such as cat or eng; zxx if there is no text.": {ca: "Un codi com cat o eng; zxx si no hi ha text.", es: "Un código como spa o eng; zxx si no hay texto.", nl: "Een code zoals dut of eng; zxx als er geen tekst is.", et: "Kood, näiteks est või eng; zxx, kui teksti pole."}
"A librarian can publish it.": {ca: "Un bibliotecari la pot publicar.", es: "Un bibliotecario puede publicarla.", nl: "Een bibliothecaris kan haar publiceren.", et: "Raamatukoguhoidja saab selle avaldada."}
"A name, or the identifier of an institution.": {ca: "Un nom, o l'identificador d'una institució.", es: "Un nombre, o el identificador de una institución.", nl: "Een naam, of de identificatie van een instelling.", et: "Nimi või asutuse identifikaator."}
"A role of your own": {ca: "Una relació pròpia", es: "Una relación propia", nl: "Een eigen rol", et: "Oma roll"}
"A set of digitised items.": {ca: "Un conjunt de documents digitalitzats.", es: "Un conjunto de documentos digitalizados.", nl: "Een verzameling gedigitaliseerde objecten.", et: "Digiteeritud objektide hulk."}
"A sheet holds every item, and can be edited and imported again. The other formats hold the published items.": {ca: "El full conté tots els documents, i es pot editar i tornar a importar. Els altres formats contenen els publicats.", es: "La hoja contiene todos los documentos, y se puede editar y volver a importar. Los demás formatos contienen los publicados.", nl: "Een werkblad bevat alle objecten en kan worden bewerkt en weer geïmporteerd. De andere formaten bevatten de gepubliceerde objecten.", et: "Tabelis on kõik objektid; seda saab muuta ja uuesti importida. Muudes vormingutes on avaldatud objektid."}
"A website or another way to reach a collection.": {ca: "Un web o una altra via d'accés a una col·lecció.", es: "Un sitio web u otra vía de acceso a una colección.", nl: "Een website of andere toegang tot een collectie.", et: "Veebileht või muu juurdepääs kogule."}
"Accept the ticked values": {ca: "Accepta els valors marcats", es: "Aceptar los valores marcados", nl: "Aangevinkte waarden overnemen", et: "Võta märgitud väärtused vastu"}
"Access conditions": {ca: "Condicions d'accés", es: "Condiciones de acceso", nl: "Toegangsvoorwaarden", et: "Juurdepääsutingimused"}
"Access location": {ca: "Punt d'accés", es: "Punto de acceso", nl: "Toegangslocatie", et: "Juurdepääsukoht"}
"Add a relation": {ca: "Afegeix una relació", es: "Añadir una relación", nl: "Relatie toevoegen", et: "Lisa seos"}
"Add a value": {ca: "Afegeix un valor", es: "Añadir un valor", nl: "Waarde erbij", et: "Lisa väärtus"}
"Add the field": {ca: "Afegeix el camp", es: "Añadir el campo", nl: "Veld toevoegen", et: "Lisa väli"}
"Add values": {ca: "Afegeix valors", es: "Añadir valores", nl: "Waarden toevoegen", et: "Lisa väärtused"}
"After:": {ca: "Després:", es: "Después:", nl: "Na:", et: "Pärast:"}
"Aggregator": {ca: "Agregador", es: "Agregador", nl: "Aggregator", et: "Agregaator"}
"All that were found": {ca: "Tots els trobats", es: "Todos los encontrados", nl: "Alle gevonden objecten", et: "Kõik leitud"}
"An item inherits these where it has no value of its own.": {ca: "Un document els hereta quan no té cap valor propi.", es: "Un documento los hereda cuando no tiene valor propio.", nl: "Een object erft deze waar het geen eigen waarde heeft.", et: "Objekt pärib need, kui tal oma väärtust pole."}
"Another record has this identifier.": {ca: "Un altre registre té aquest identificador.", es: "Otro registro tiene este identificador.", nl: "Een ander record heeft deze identificatie.", et: "See identifikaator on teisel kirjel."}
"Another title that people may look for.": {ca: "Un altre títol pel qual es pugui cercar.", es: "Otro título por el que se pueda buscar.", nl: "Een andere titel waarop men kan zoeken.", et: "Muu pealkiri, mille järgi võidakse otsida."}
"Anyone may download the masters": {ca: "Tothom pot baixar els màsters", es: "Cualquiera puede descargar los másteres", nl: "Iedereen mag de masters downloaden", et: "Igaüks võib arhiivifaile alla laadida"}
"Apply the changes": {ca: "Aplica els canvis", es: "Aplicar los cambios", nl: "Wijzigingen toepassen", et: "Rakenda muudatused"}
"As it stands on the original. If it has none, make a short one.": {ca: "Tal com consta a l'original. Si no en té, redacteu-ne un de breu.", es: "Tal como figura en el original. Si no tiene, redacte uno breve.", nl: "Zoals op het origineel. Maak een korte als die ontbreekt.", et: "Nagu originaalil. Kui see puudub, koostage lühike."}
"Back to the items": {ca: "Torna als documents", es: "Volver a los documentos", nl: "Terug naar de objecten", et: "Tagasi objektide juurde"}
"Before:": {ca: "Abans:", es: "Antes:", nl: "Voor:", et: "Enne:"}
"Capture profile": {ca: "Perfil de captura", es: "Perfil de captura", nl: "Opnameprofiel", et: "Hõiveprofiil"}
"Catalogue": {ca: "Catàleg", es: "Catálogo", nl: "Catalogus", et: "Kataloog"}
"Change here": {ca: "Canvia-ho aquí", es: "Cambiar aquí", nl: "Hier wijzigen", et: "Muuda siin"}
"Character encoding": {ca: "Codificació de caràcters", es: "Codificación de caracteres", nl: "Tekencodering", et: "Märgikodeering"}
"Check, and show the chosen page": {ca: "Comprova i mostra la pàgina triada", es: "Comprobar y mostrar la página elegida", nl: "Controleren en gekozen pagina tonen", et: "Kontrolli ja näita valitud lehte"}
"Choose a file.": {ca: "Trieu un fitxer.", es: "Elija un archivo.", nl: "Kies een bestand.", et: "Valige fail."}
"Choose a rights statement": {ca: "Trieu una declaració de drets", es: "Elija una declaración de derechos", nl: "Kies een rechtenverklaring", et: "Valige õiguste märge"}
"Choose another file": {ca: "Tria un altre fitxer", es: "Elegir otro archivo", nl: "Ander bestand kiezen", et: "Vali teine fail"}
"Choose from the items": {ca: "Tria entre els documents", es: "Elegir entre los documentos", nl: "Uit de objecten kiezen", et: "Vali objektide seast"}
"Choose one.": {ca: "Trieu-ne un.", es: "Elija uno.", nl: "Kies er een.", et: "Valige üks."}
"Columns": {ca: "Columnes", es: "Columnas", nl: "Kolommen", et: "Veerud"}
"Communication": {ca: "Comunicació", es: "Comunicación", nl: "Communicatie", et: "Side"}
"Compare": {ca: "Compara", es: "Comparar", nl: "Vergelijken", et: "Võrdle"}
"Contact": {ca: "Contacte", es: "Contacto", nl: "Contactpersoon", et: "Kontaktisik"}
"Content tier": {ca: "Nivell de contingut", es: "Nivel de contenido", nl: "Inhoudsniveau", et: "Sisu tase"}
"Copy from a catalogue": {ca: "Copia d'un catàleg", es: "Copiar de un catálogo", nl: "Uit een catalogus overnemen", et: "Kopeeri kataloogist"}
"Data provider": {ca: "Proveïdor de dades", es: "Proveedor de datos", nl: "Dataleverancier", et: "Andmete pakkuja"}
"Default values": {ca: "Valors per defecte", es: "Valores predeterminados", nl: "Standaardwaarden", et: "Vaikeväärtused"}
"Deliveries and sheets find the item by it.": {ca: "Els lliuraments i els fulls de càlcul hi troben el document.", es: "Con él, las entregas y las hojas encuentran el documento.", nl: "Leveringen en werkbladen vinden het object hiermee.", et: "Selle järgi leiavad tarned ja tabelid objekti."}
"Download the whole collection": {ca: "Baixa tota la col·lecció", es: "Descargar toda la colección", nl: "De hele collectie downloaden", et: "Laadi alla terve kogu"}
"Each import and bulk edit of this collection will be listed here.": {ca: "Aquí es llistarà cada importació i edició en bloc d'aquesta col·lecció.", es: "Aquí se listará cada importación y edición en bloque de esta colección.", nl: "Elke import en bulkbewerking van deze collectie komt hier te staan.", et: "Siin loetletakse selle kogu iga import ja hulgimuudatus."}
"Each item that is complete becomes public. You will be told what the others lack.": {ca: "Es publica cada document complet. Se us dirà què falta als altres.", es: "Se publica cada documento completo. Se le dirá qué falta a los demás.", nl: "Elk volledig object wordt openbaar. U ziet wat er bij de andere ontbreekt.", et: "Iga täielik objekt avaldatakse. Näete, mis teistel puudub."}
"Edit together": {ca: "Edita en bloc", es: "Editar en bloque", nl: "Samen bewerken", et: "Muuda korraga"}
"Embargo until": {ca: "Embargament fins al", es: "Embargo hasta", nl: "Embargo tot", et: "Embargo kuni"}
"Empty for the full resolution.": {ca: "Buit per a la resolució completa.", es: "Vacío para la resolución completa.", nl: "Leeg voor de volle resolutie.", et: "Tühi tähendab täislahutust."}
"Empty for the responsible institution.": {ca: "Buit per a la institució responsable.", es: "Vacío para la institución responsable.", nl: "Leeg voor de verantwoordelijke instelling.", et: "Tühi tähendab vastutavat asutust."}
"Empty if you supply Europeana yourself.": {ca: "Buit si proveïu Europeana directament.", es: "Vacío si provee a Europeana directamente.", nl: "Leeg als u zelf aan Europeana levert.", et: "Tühi, kui edastate Europeanale ise."}
"Empty to follow the workflow.": {ca: "Buit per seguir el flux de treball.", es: "Vacío para seguir el flujo de trabajo.", nl: "Leeg om de werkstroom te volgen.", et: "Tühi, et järgida töövoogu."}
"Europeana would not take it yet.": {ca: "Europeana encara no l'acceptaria.", es: "Europeana aún no lo aceptaría.", nl: "Europeana zou het nog niet aannemen.", et: "Europeana ei võtaks seda veel vastu."}
"Europeana would take {ready} of {all}.": {ca: "Europeana acceptaria {ready} de {all}.", es: "Europeana aceptaría {ready} de {all}.", nl: "Europeana zou {ready} van {all} aannemen.", et: "Europeana võtaks vastu {ready} (kokku {all})."}
"Every field": {ca: "Tots els camps", es: "Todos los campos", nl: "Alle velden", et: "Kõik väljad"}
"Every item belongs to a digital collection.": {ca: "Cada document pertany a una col·lecció digital.", es: "Cada documento pertenece a una colección digital.", nl: "Elk object hoort bij een digitale collectie.", et: "Iga objekt kuulub digikogusse."}
"Everything that has happened": {ca: "Tot el que ha passat", es: "Todo lo que ha ocurrido", nl: "Alles wat er is gebeurd", et: "Kõik sündmused"}
"Example {number}": {ca: "Exemple {number}", es: "Ejemplo {number}", nl: "Voorbeeld {number}", et: "Näide {number}"}
"Field": {ca: "Camp", es: "Campo", nl: "Veld", et: "Väli"}
"File name": {ca: "Nom del fitxer", es: "Nombre del archivo", nl: "Bestandsnaam", et: "Faili nimi"}
"File": {ca: "Fitxer", es: "Archivo", nl: "Bestand", et: "Fail"}
"Find and replace text": {ca: "Cerca i substitueix text", es: "Buscar y sustituir texto", nl: "Tekst zoeken en vervangen", et: "Otsi ja asenda tekst"}
"For example: {values}.": {ca: "Per exemple: {values}.", es: "Por ejemplo: {values}.", nl: "Bijvoorbeeld: {values}.", et: "Näiteks: {values}."}
"For staff only: it is never published.": {ca: "Només per al personal: no es publica mai.", es: "Solo para el personal: nunca se publica.", nl: "Alleen voor medewerkers: wordt nooit gepubliceerd.", et: "Ainult töötajatele: seda ei avaldata."}
"Forget these corrections": {ca: "Oblida aquestes correccions", es: "Olvidar estas correcciones", nl: "Deze correcties vergeten", et: "Unusta need parandused"}
"From the collection": {ca: "De la col·lecció", es: "De la colección", nl: "Van de collectie", et: "Kogust"}
"From the delivery": {ca: "Del lliurament", es: "De la entrega", nl: "Van de levering", et: "Tarnest"}
"Give a whole number, in digits only.": {ca: "Indiqueu un nombre enter, només amb xifres.", es: "Indique un número entero, solo con cifras.", nl: "Geef een geheel getal, alleen in cijfers.", et: "Sisestage täisarv, ainult numbritega."}
"History": {ca: "Historial", es: "Historial", nl: "Geschiedenis", et: "Ajalugu"}
"How Europeana would take this collection": {ca: "Com rebria Europeana aquesta col·lecció", es: "Cómo recibiría Europeana esta colección", nl: "Hoe Europeana deze collectie zou beoordelen", et: "Kuidas Europeana selle kogu vastu võtaks"}
"Identification": {ca: "Identificació", es: "Identificación", nl: "Identificatie", et: "Identifitseerimine"}
"Illustration": {ca: "Il·lustració", es: "Ilustración", nl: "Illustratie", et: "Illustratsioon"}
"Import descriptions": {ca: "Importa descripcions", es: "Importar descripciones", nl: "Beschrijvingen importeren", et: "Impordi kirjeldused"}
"Imports and bulk edits": {ca: "Importacions i edicions en bloc", es: "Importaciones y ediciones en bloque", nl: "Imports en bulkbewerkingen", et: "Impordid ja hulgimuudatused"}
"In use": {ca: "En ús", es: "En uso", nl: "In gebruik", et: "Kasutusel"}
"It is saved as a draft, which may be incomplete. Then you can relate it to other records.": {ca: "Es desa com a esborrany, que pot ser incomplet. Després el podreu relacionar amb altres registres.", es: "Se guarda como borrador, que puede estar incompleto. Después podrá relacionarlo con otros registros.", nl: "Het wordt opgeslagen als concept, dat onvolledig mag zijn. Daarna kunt u het aan andere records koppelen.", et: "See salvestatakse mustandina, mis võib olla poolik. Seejärel saate selle teiste kirjetega siduda."}
"Items come from delivered scans, from a spreadsheet, or one by one.": {ca: "Els documents venen d'imatges lliurades, d'un full de càlcul o d'un en un.", es: "Los documentos vienen de imágenes entregadas, de una hoja de cálculo o de uno en uno.", nl: "Objecten komen uit geleverde scans, uit een spreadsheet of één voor één.", et: "Objektid tulevad tarnitud skaneeringutest, tabelist või ükshaaval."}
"Keep these corrections for the collection's later sheets": {ca: "Conserva aquestes correccions per als propers fulls de la col·lecció", es: "Conservar estas correcciones para las próximas hojas de la colección", nl: "Deze correcties bewaren voor latere werkbladen van de collectie", et: "Jäta need parandused kogu järgmiste tabelite jaoks meelde"}
"Language of the value": {ca: "Llengua del valor", es: "Idioma del valor", nl: "Taal van de waarde", et: "Väärtuse keel"}
"Leave it empty unless letters come out wrong. For example: ISO-8859-2.": {ca: "Deixeu-ho buit si les lletres surten bé. Per exemple: ISO-8859-2.", es: "Déjelo vacío si las letras salen bien. Por ejemplo: ISO-8859-2.", nl: "Laat leeg tenzij letters verkeerd verschijnen. Bijvoorbeeld: ISO-8859-2.", et: "Jätke tühjaks, kui tähed on õiged. Näiteks: ISO-8859-2."}
"Leave it out": {ca: "Omet-la", es: "Omitirla", nl: "Weglaten", et: "Jäta välja"}
"Letters, digits and hyphens, such as ES-DC-maps. It cannot be changed later.": {ca: "Lletres, xifres i guionets, com ara ES-DC-maps. No es pot canviar després.", es: "Letras, cifras y guiones, como ES-DC-maps. No se puede cambiar después.", nl: "Letters, cijfers en streepjes, zoals ES-DC-maps. Later niet te wijzigen.", et: "Tähed, numbrid ja kriipsud, näiteks ES-DC-maps. Hiljem ei saa muuta."}
"Local id": {ca: "Identificador local", es: "Identificador local", nl: "Lokale id", et: "Kohalik tunnus"}
"Longest side of public images, in pixels": {ca: "Costat més llarg de les imatges públiques, en píxels", es: "Lado mayor de las imágenes públicas, en píxeles", nl: "Langste zijde van openbare beelden, in pixels", et: "Avalike piltide pikim külg pikslites"}
"Measured": {ca: "Mesurat", es: "Medido", nl: "Gemeten", et: "Mõõdetud"}
"Mend departures from the conventions": {ca: "Corregeix el que s'aparta de les convencions", es: "Corregir lo que se aparta de las convenciones", nl: "Afwijkingen van de conventies verbeteren", et: "Paranda kõrvalekalded tavadest"}
"Mend it": {ca: "Corregeix-ho", es: "Corregirlo", nl: "Verbeteren", et: "Paranda"}
"Metadata tier": {ca: "Nivell de metadades", es: "Nivel de metadatos", nl: "Metadataniveau", et: "Metaandmete tase"}
"New item": {ca: "Document nou", es: "Documento nuevo", nl: "Nieuw object", et: "Uus objekt"}
"New record": {ca: "Registre nou", es: "Registro nuevo", nl: "Nieuw record", et: "Uus kirje"}
"New: {created}. Changed: {updated}. Unchanged: {unchanged}.": {ca: "Nous: {created}. Modificats: {updated}. Sense canvis: {unchanged}.", es: "Nuevos: {created}. Modificados: {updated}. Sin cambios: {unchanged}.", nl: "Nieuw: {created}. Gewijzigd: {updated}. Ongewijzigd: {unchanged}.", et: "Uusi: {created}. Muudetud: {updated}. Muutmata: {unchanged}."}
"No items yet": {ca: "Encara no hi ha documents", es: "Aún no hay documentos", nl: "Nog geen objecten", et: "Objekte veel pole"}
"No relations yet": {ca: "Encara no hi ha relacions", es: "Aún no hay relaciones", nl: "Nog geen relaties", et: "Seoseid veel pole"}
"No scans yet": {ca: "Encara no hi ha imatges", es: "Aún no hay imágenes", nl: "Nog geen scans", et: "Skaneeringuid veel pole"}
"None of its own": {ca: "Cap de pròpia", es: "Ninguna propia", nl: "Geen eigen", et: "Oma märge puudub"}
"None": {ca: "Cap", es: "Ninguno", nl: "Geen", et: "Puudub"}
"Not imported: {names}": {ca: "No s'importa: {names}", es: "No se importa: {names}", nl: "Niet geïmporteerd: {names}", et: "Ei impordita: {names}"}
"Note for the history": {ca: "Nota per a l'historial", es: "Nota para el historial", nl: "Notitie voor de geschiedenis", et: "Märkus ajaloo jaoks"}
"Nothing blocks publishing.": {ca: "Res no impedeix publicar.", es: "Nada impide publicar.", nl: "Niets staat publicatie in de weg.", et: "Miski ei takista avaldamist."}
"Nothing can be applied until the errors are mended.": {ca: "No es pot aplicar res fins que es corregeixin els errors.", es: "No se puede aplicar nada hasta corregir los errores.", nl: "Niets kan worden toegepast tot de fouten zijn verbeterd.", et: "Enne vigade parandamist ei saa midagi rakendada."}
"Nothing to propose": {ca: "No hi ha res a proposar", es: "Nada que proponer", nl: "Niets voor te stellen", et: "Pole midagi pakkuda"}
"Nothing to undo": {ca: "No hi ha res per desfer", es: "Nada que deshacer", nl: "Niets ongedaan te maken", et: "Pole midagi tagasi võtta"}
"Of measured values and of labels in exports: ca, en, es, et or nl.": {ca: "Dels valors mesurats i de les etiquetes exportades: ca, en, es, et o nl.", es: "De los valores medidos y de las etiquetas exportadas: ca, en, es, et o nl.", nl: "Van gemeten waarden en labels in exports: ca, en, es, et of nl.", et: "Mõõdetud väärtuste ja ekspordi siltide keel: ca, en, es, et või nl."}
"Of the digital edition, not of the original.": {ca: "De l'edició digital, no de l'original.", es: "De la edición digital, no del original.", nl: "Van de digitale uitgave, niet van het origineel.", et: "Digiväljaande, mitte originaali kohta."}
"One heading in each box. Join subdivisions with two hyphens.": {ca: "Un encapçalament per casella. Uniu les subdivisions amb dos guionets.", es: "Un encabezamiento por casilla. Una las subdivisiones con dos guiones.", nl: "Eén trefwoord per vak. Verbind onderverdelingen met twee streepjes.", et: "Üks märksõna igasse lahtrisse. Ühendage alajaotused kahe kriipsuga."}
"Only the first {count} are listed.": {ca: "Només es llisten els {count} primers.", es: "Solo se listan los {count} primeros.", nl: "Alleen de eerste {count} staan vermeld.", et: "Loetletud on ainult esimesed {count}."}
"Open the collection": {ca: "Obre la col·lecció", es: "Abrir la colección", nl: "Collectie openen", et: "Ava kogu"}
"Other fields": {ca: "Altres camps", es: "Otros campos", nl: "Andere velden", et: "Muud väljad"}
"Others who had a part in it, each with their role.": {ca: "Altres que hi van intervenir, amb la seva funció.", es: "Otros que intervinieron, con su función.", nl: "Anderen die eraan bijdroegen, elk met hun rol.", et: "Teised osalised, igaüks oma rolliga."}
"Percentage of files to review": {ca: "Percentatge de fitxers per revisar", es: "Porcentaje de archivos por revisar", nl: "Percentage te controleren bestanden", et: "Ülevaadatavate failide protsent"}
"Platen proposes the size, formats, languages, years, subjects and places that the items have.": {ca: "Platen proposa la mida, els formats, les llengües, els anys, les matèries i els llocs que tenen els documents.", es: "Platen propone el tamaño, los formatos, los idiomas, los años, las materias y los lugares que tienen los documentos.", nl: "Platen stelt de omvang, formaten, talen, jaren, onderwerpen en plaatsen van de objecten voor.", et: "Platen pakub objektide põhjal mahu, vormingud, keeled, aastad, teemad ja kohad."}
"Platen's id": {ca: "Identificador de Platen", es: "Identificador de Platen", nl: "Id van Platen", et: "Plateni tunnus"}
"Postal address": {ca: "Adreça postal", es: "Dirección postal", nl: "Postadres", et: "Postiaadress"}
"Preview": {ca: "Previsualitza", es: "Vista previa", nl: "Voorbeeld", et: "Eelvaade"}
"Profile": {ca: "Perfil", es: "Perfil", nl: "Profiel", et: "Profiil"}
"Progress": {ca: "Progrés", es: "Progreso", nl: "Voortgang", et: "Edenemine"}
"Proposed values": {ca: "Valors proposats", es: "Valores propuestos", nl: "Voorgestelde waarden", et: "Pakutud väärtused"}
"Public page": {ca: "Pàgina pública", es: "Página pública", nl: "Openbare pagina", et: "Avalik leht"}
"Publish the collection": {ca: "Publica la col·lecció", es: "Publicar la colección", nl: "Collectie publiceren", et: "Avalda kogu"}
"Publish them": {ca: "Publica'ls", es: "Publicarlos", nl: "Deze publiceren", et: "Avalda need"}
"Publish": {ca: "Publica", es: "Publicar", nl: "Publiceren", et: "Avalda"}
"Published, but left out of Europeana": {ca: "Publicats, però fora d'Europeana", es: "Publicados, pero fuera de Europeana", nl: "Gepubliceerd, maar niet in Europeana", et: "Avaldatud, kuid Europeanast väljas"}
"Published: {published}. Unchanged: {unchanged}. Not ready: {refused}.": {ca: "Publicats: {published}. Sense canvis: {unchanged}. Incomplets: {refused}.", es: "Publicados: {published}. Sin cambios: {unchanged}. Incompletos: {refused}.", nl: "Gepubliceerd: {published}. Ongewijzigd: {unchanged}. Niet gereed: {refused}.", et: "Avaldatud: {published}. Muutmata: {unchanged}. Pole valmis: {refused}."}
"Publishing it also publishes: {names}.": {ca: "En publicar-lo també es publica: {names}.", es: "Al publicarlo también se publica: {names}.", nl: "Hiermee wordt ook gepubliceerd: {names}.", et: "Koos sellega avaldatakse ka: {names}."}
"Publishing": {ca: "Publicació", es: "Publicación", nl: "Publicatie", et: "Avaldamine"}
"Record number": {ca: "Número de registre", es: "Número de registro", nl: "Recordnummer", et: "Kirje number"}
"Relations say who is responsible for what, and where it comes from.": {ca: "Les relacions diuen qui és responsable de què, i d'on prové.", es: "Las relaciones dicen quién es responsable de qué, y de dónde procede.", nl: "Relaties zeggen wie waarvoor verantwoordelijk is en waar het vandaan komt.", et: "Seosed näitavad, kes mille eest vastutab ja kust see pärineb."}
"Relations": {ca: "Relacions", es: "Relaciones", nl: "Relaties", et: "Seosed"}
"Remove these values, or all if none is given": {ca: "Elimina aquests valors, o tots si no se n'indica cap", es: "Quitar estos valores, o todos si no se indica ninguno", nl: "Deze waarden verwijderen, of alle als er geen is opgegeven", et: "Eemalda need väärtused või kõik, kui ühtki pole antud"}
"Remove": {ca: "Suprimeix", es: "Quitar", nl: "Verwijderen", et: "Eemalda"}
"Replace all values": {ca: "Substitueix tots els valors", es: "Sustituir todos los valores", nl: "Alle waarden vervangen", et: "Asenda kõik väärtused"}
"Replace it with": {ca: "Substitueix-lo per", es: "Sustituirlo por", nl: "Vervangen door", et: "Asendustekst"}
"Restore": {ca: "Restaura", es: "Restaurar", nl: "Herstellen", et: "Taasta"}
"Revision {number} has been restored.": {ca: "S'ha restaurat la revisió {number}.", es: "Se ha restaurado la revisión {number}.", nl: "Revisie {number} is hersteld.", et: "Redaktsioon {number} on taastatud."}
"Revision {number}": {ca: "Revisió {number}", es: "Revisión {number}", nl: "Revisie {number}", et: "Redaktsioon {number}"}
"Row {number}": {ca: "Fila {number}", es: "Fila {number}", nl: "Rij {number}", et: "Rida {number}"}
"Save and next": {ca: "Desa i següent", es: "Guardar y siguiente", nl: "Opslaan en volgende", et: "Salvesta ja järgmine"}
"Save": {ca: "Desa", es: "Guardar", nl: "Opslaan", et: "Salvesta"}
"Saved and published.": {ca: "S'ha desat i publicat.", es: "Guardado y publicado.", nl: "Opgeslagen en gepubliceerd.", et: "Salvestatud ja avaldatud."}
"Saved, but it cannot be published yet.": {ca: "S'ha desat, però encara no es pot publicar.", es: "Guardado, pero aún no se puede publicar.", nl: "Opgeslagen, maar het kan nog niet worden gepubliceerd.", et: "Salvestatud, kuid seda ei saa veel avaldada."}
"Saved. That was the last item.": {ca: "S'ha desat. Era l'últim document.", es: "Guardado. Era el último documento.", nl: "Opgeslagen. Dat was het laatste object.", et: "Salvestatud. See oli viimane objekt."}
"Saved. This is the next item.": {ca: "S'ha desat. Aquest és el document següent.", es: "Guardado. Este es el siguiente documento.", nl: "Opgeslagen. Dit is het volgende object.", et: "Salvestatud. See on järgmine objekt."}
"Saved.": {ca: "S'ha desat.", es: "Guardado.", nl: "Opgeslagen.", et: "Salvestatud."}
"Scans that are delivered under this item's local id appear here.": {ca: "Aquí apareixen les imatges lliurades amb l'identificador local d'aquest document.", es: "Aquí aparecen las imágenes entregadas con el identificador local de este documento.", nl: "Scans die onder de lokale id van dit object worden geleverd, verschijnen hier.", et: "Siia ilmuvad selle objekti kohaliku tunnusega tarnitud skaneeringud."}
"Search the items": {ca: "Cerca als documents", es: "Buscar en los documentos", nl: "Objecten doorzoeken", et: "Otsi objektidest"}
"Show": {ca: "Mostra", es: "Mostrar", nl: "Tonen", et: "Näita"}
"Since revision": {ca: "Des de la revisió", es: "Desde la revisión", nl: "Sinds revisie", et: "Alates redaktsioonist"}
"Someone else saved this while you were working. What you typed is still here: compare, and save again.": {ca: "Algú altre ho ha desat mentre hi treballàveu. El que heu escrit encara és aquí: compareu-ho i torneu a desar.", es: "Otra persona lo guardó mientras usted trabajaba. Lo que escribió sigue aquí: compare y vuelva a guardar.", nl: "Iemand anders heeft dit intussen opgeslagen. Wat u typte staat er nog: vergelijk en sla opnieuw op.", et: "Keegi teine salvestas selle vahepeal. Teie sisestatu on alles: võrrelge ja salvestage uuesti."}
"Subject": {ca: "Matèria", es: "Materia", nl: "Onderwerp", et: "Teema"}
"Suggested": {ca: "Suggerit", es: "Sugerido", nl: "Suggestie", et: "Soovitus"}
"Suggestions": {ca: "Suggeriments", es: "Sugerencias", nl: "Suggesties", et: "Soovitused"}
"Technical details": {ca: "Dades tècniques", es: "Datos técnicos", nl: "Technische gegevens", et: "Tehnilised andmed"}
"Text to find": {ca: "Text per cercar", es: "Texto que buscar", nl: "Te zoeken tekst", et: "Otsitav tekst"}
"The address of its catalogue record, or of a related work.": {ca: "L'adreça del registre del catàleg, o d'una obra relacionada.", es: "La dirección de su registro del catálogo, o de una obra relacionada.", nl: "Het adres van het catalogusrecord of van een verwant werk.", et: "Kataloogikirje või seotud teose aadress."}
"The catalogue has no record with this number.": {ca: "El catàleg no té cap registre amb aquest número.", es: "El catálogo no tiene ningún registro con este número.", nl: "De catalogus heeft geen record met dit nummer.", et: "Kataloogis pole selle numbriga kirjet."}
"The collection has all that it needs.": {ca: "La col·lecció té tot el que li cal.", es: "La colección tiene todo lo que necesita.", nl: "De collectie heeft alles wat nodig is.", et: "Kogul on kõik vajalik olemas."}
"The collection has been published.": {ca: "La col·lecció s'ha publicat.", es: "La colección se ha publicado.", nl: "De collectie is gepubliceerd.", et: "Kogu on avaldatud."}
"The file is larger than 256 MiB. Split it.": {ca: "El fitxer supera els 256 MiB. Dividiu-lo.", es: "El archivo supera los 256 MiB. Divídalo.", nl: "Het bestand is groter dan 256 MiB. Splits het.", et: "Fail on suurem kui 256 MiB. Jagage see osadeks."}
"The institution that holds the original.": {ca: "La institució que conserva l'original.", es: "La institución que conserva el original.", nl: "De instelling die het origineel bewaart.", et: "Originaali hoidev asutus."}
"The limits that each batch is checked against.": {ca: "Els límits amb què es comprova cada lot.", es: "Los límites con los que se comprueba cada lote.", nl: "De grenzen waaraan elke batch wordt getoetst.", et: "Piirid, mille järgi iga partiid kontrollitakse."}
"The original that was scanned: its imprint, or its holder and shelfmark.": {ca: "L'original digitalitzat: el peu d'impremta, o la institució i el topogràfic.", es: "El original digitalizado: su pie de imprenta, o la institución y la signatura.", nl: "Het gescande origineel: het impressum, of de bewaarplaats en signatuur.", et: "Skannitud originaal: ilmumisandmed või hoidja ja kohaviit."}
"The originals that were scanned.": {ca: "Els originals digitalitzats.", es: "Los originales digitalizados.", nl: "De originelen die zijn gescand.", et: "Skannitud originaalid."}
"The other record": {ca: "L'altre registre", es: "El otro registro", nl: "Het andere record", et: "Teine kirje"}
"The place or the period that it is about.": {ca: "El lloc o el període de què tracta.", es: "El lugar o el periodo del que trata.", nl: "De plaats of periode waar het over gaat.", et: "Koht või ajajärk, mida see käsitleb."}
"The public sees it from this day on, such as 2030-01-01.": {ca: "El públic el veu a partir d'aquest dia, com ara 2030-01-01.", es: "El público lo ve a partir de este día, como 2030-01-01.", nl: "Het publiek ziet het vanaf deze dag, zoals 2030-01-01.", et: "Avalikkus näeb seda alates sellest päevast, näiteks 2030-01-01."}
"The size and material of the original.": {ca: "Les mides i el material de l'original.", es: "El tamaño y el material del original.", nl: "Formaat en materiaal van het origineel.", et: "Originaali mõõtmed ja materjal."}
"The terms of use, in words.": {ca: "Les condicions d'ús, en paraules.", es: "Las condiciones de uso, en palabras.", nl: "De gebruiksvoorwaarden, in woorden.", et: "Kasutustingimused sõnadega."}
"The ticked items": {ca: "Els documents marcats", es: "Los documentos marcados", nl: "De aangevinkte objecten", et: "Märgitud objektid"}
"The time that it is about, in words.": {ca: "L'època de què tracta, en paraules.", es: "La época de la que trata, en palabras.", nl: "De tijd waar het over gaat, in woorden.", et: "Käsitletav aeg sõnadega."}
"The work or the programme that digitised it.": {ca: "El projecte o programa de digitalització.", es: "El proyecto o programa de digitalización.", nl: "Het werk of programma waarin is gedigitaliseerd.", et: "Digiteerimise projekt või programm."}
"There is no collection to describe in": {ca: "No hi ha cap col·lecció on descriure", es: "No hay ninguna colección en la que describir", nl: "Er is geen collectie om in te beschrijven", et: "Pole kogu, milles kirjeldada"}
"This file is large, so choose it again for the next step.": {ca: "El fitxer és gran: torneu-lo a triar per al pas següent.", es: "El archivo es grande: vuelva a elegirlo para el siguiente paso.", nl: "Dit bestand is groot: kies het opnieuw voor de volgende stap.", et: "Fail on suur: valige see järgmise sammu jaoks uuesti."}
"This item": {ca: "Aquest document", es: "Este documento", nl: "Dit object", et: "See objekt"}
"This record has all that it needs.": {ca: "Aquest registre té tot el que cal.", es: "Este registro tiene todo lo necesario.", nl: "Dit record heeft alles wat nodig is.", et: "Sellel kirjel on kõik vajalik."}
"This record": {ca: "Aquest registre", es: "Este registro", nl: "Dit record", et: "See kirje"}
"Tick all on this page": {ca: "Marca tots els d'aquesta pàgina", es: "Marcar todos los de esta página", nl: "Alles op deze pagina aanvinken", et: "Märgi kõik sellel lehel"}
"Tick some items first, or choose all that were found.": {ca: "Primer marqueu alguns documents, o trieu tots els trobats.", es: "Marque antes algunos documentos, o elija todos los encontrados.", nl: "Vink eerst objecten aan, of kies alle gevonden objecten.", et: "Märkige esmalt mõned objektid või valige kõik leitud."}
"Undo": {ca: "Desfés", es: "Deshacer", nl: "Ongedaan maken", et: "Võta muudatus tagasi"}
"Undone": {ca: "Desfet", es: "Deshecho", nl: "Ongedaan gemaakt", et: "Tagasi võetud"}
"Use it": {ca: "Fes-lo servir", es: "Usarlo", nl: "Gebruiken", et: "Kasuta"}
"Values, one on each line": {ca: "Valors, un per línia", es: "Valores, uno por línea", nl: "Waarden, één per regel", et: "Väärtused, üks igal real"}
"What changed in revision {number}": {ca: "Què va canviar a la revisió {number}", es: "Qué cambió en la revisión {number}", nl: "Wat er in revisie {number} veranderde", et: "Mis muutus redaktsioonis {number}"}
"What it shows or is about, in a few sentences.": {ca: "Què mostra o de què tracta, en poques frases.", es: "Qué muestra o de qué trata, en pocas frases.", nl: "Wat het toont of waar het over gaat, in enkele zinnen.", et: "Mida see kujutab või käsitleb, mõne lausega."}
"What kind of thing it is, such as Text or Image.": {ca: "Quina mena de document és, com ara Text o Imatge.", es: "Qué clase de documento es, como Texto o Imagen.", nl: "Wat voor iets het is, zoals Text of Image.", et: "Mis liiki see on, näiteks Text või Image."}
"What the other person changed": {ca: "Què ha canviat l'altra persona", es: "Qué cambió la otra persona", nl: "Wat de ander heeft gewijzigd", et: "Mida teine inimene muutis"}
"What to do": {ca: "Què cal fer", es: "Qué hacer", nl: "Wat te doen", et: "Mida teha"}
"What would change": {ca: "Què canviaria", es: "Qué cambiaría", nl: "Wat er zou veranderen", et: "Mis muutuks"}
"What would help": {ca: "Què hi ajudaria", es: "Qué ayudaría", nl: "Wat zou helpen", et: "Mis aitaks"}
"Which fields an item has, and which it needs.": {ca: "Quins camps té un document, i quins són obligatoris.", es: "Qué campos tiene un documento, y cuáles son obligatorios.", nl: "Welke velden een object heeft en welke verplicht zijn.", et: "Millised väljad objektil on ja millised on kohustuslikud."}
"Which items": {ca: "Quins documents", es: "Qué documentos", nl: "Welke objecten", et: "Millised objektid"}
"Who holds, makes or funds collections.": {ca: "Qui conserva, crea o finança col·leccions.", es: "Quien conserva, crea o financia colecciones.", nl: "Wie collecties bewaart, maakt of financiert.", et: "Kes kogusid hoiab, loob või rahastab."}
"Who made the original: Surname, Name, 1845-1902.": {ca: "Qui va fer l'original: Cognom, Nom, 1845-1902.", es: "Quién hizo el original: Apellido, Nombre, 1845-1902.", nl: "Wie het origineel maakte: Achternaam, Voornaam, 1845-1902.", et: "Originaali looja: Perekonnanimi, Eesnimi, 1845-1902."}
"Who made the scans.": {ca: "Qui ha fet la digitalització.", es: "Quién hizo la digitalización.", nl: "Wie de scans maakte.", et: "Kes skannis."}
"With it: {names}.": {ca: "També: {names}.", es: "También: {names}.", nl: "Ook: {names}.", et: "Koos sellega: {names}."}
"With its related records": {ca: "Amb els registres relacionats", es: "Con los registros relacionados", nl: "Met gerelateerde records", et: "Koos seotud kirjetega"}
"Withdraw it and all that needs it": {ca: "Retira'l amb tot el que en depèn", es: "Retirarlo con todo lo que depende de él", nl: "Intrekken met alles wat ervan afhangt", et: "Võta tagasi koos kõige sellest sõltuvaga"}
"Withdraw": {ca: "Retira", es: "Retirar", nl: "Intrekken", et: "Võta tagasi"}
"Withdrawn from the public site.": {ca: "S'ha retirat del web públic.", es: "Retirado del sitio público.", nl: "Van de openbare site gehaald.", et: "Avalikult veebilehelt eemaldatud."}
"Workflow": {ca: "Flux de treball", es: "Flujo de trabajo", nl: "Werkstroom", et: "Töövoog"}
"XLSX, CSV, TSV, MARC 21, Dublin Core XML or MICHAEL XML. Nothing changes until you have seen a preview.": {ca: "XLSX, CSV, TSV, MARC 21, XML Dublin Core o XML MICHAEL. No canvia res abans de la previsualització.", es: "XLSX, CSV, TSV, MARC 21, XML Dublin Core o XML MICHAEL. Nada cambia antes de la vista previa.", nl: "XLSX, CSV, TSV, MARC 21, Dublin Core-XML of MICHAEL-XML. Er verandert niets voordat u een voorbeeld hebt gezien.", et: "XLSX, CSV, TSV, MARC 21, Dublin Core XML või MICHAEL XML. Enne eelvaadet ei muutu midagi."}
"recommended": {ca: "recomanat", es: "recomendado", nl: "aanbevolen", et: "soovitatav"}
"required": {ca: "obligatori", es: "obligatorio", nl: "verplicht", et: "kohustuslik"}
"{count} to mend": {ca: "{count} per corregir", es: "{count} por corregir", nl: "{count} te verbeteren", et: "{count} parandada"}
"“{title}” has been withdrawn, so none of its items can be published.": {ca: "«{title}» s'ha retirat, i per això no se'n pot publicar cap document.", es: "«{title}» se ha retirado, así que no se puede publicar ninguno de sus documentos.", nl: "‘{title}’ is ingetrokken, dus geen van de objecten kan worden gepubliceerd.", et: "„{title}“ on tagasi võetud, seega ei saa ühtki selle objekti avaldada."}
"“{title}” is still a draft, so none of its items can be published.": {ca: "«{title}» encara és un esborrany, i per això no se'n pot publicar cap document.", es: "«{title}» aún es un borrador, así que no se puede publicar ninguno de sus documentos.", nl: "‘{title}’ is nog een concept, dus geen van de objecten kan worden gepubliceerd.", et: "„{title}“ on alles mustand, seega ei saa ühtki selle objekti avaldada."}
