# Each English text, and its model-translated wording. A {name} stays as it is.
"A file with a known name becomes its new version.": {ca: "Un fitxer amb un nom conegut n'esdevé la nova versió.", es: "Un archivo con un nombre conocido pasa a ser su nueva versión.", nl: "Een bestand met een bekende naam wordt de nieuwe versie daarvan.", et: "Tuntud nimega failist saab selle uus versioon."}
"A folder": {ca: "Una carpeta", es: "Una carpeta", nl: "Een map", et: "Kaust"}
"A page that is sent back appears here, with the reason.": {ca: "Les pàgines retornades apareixen aquí, amb el motiu.", es: "Las páginas devueltas aparecen aquí, con el motivo.", nl: "Een teruggestuurde pagina verschijnt hier, met de reden.", et: "Tagasi saadetud lehekülg ilmub siia koos põhjusega."}
"A row for each": {ca: "Una fila per", es: "Una fila por", nl: "Een rij per", et: "Ridade jaotus"}
"A user's name, or empty for anyone with the role.": {ca: "Un nom d'usuari, o buit per a qualsevol que tingui el rol.", es: "Un nombre de usuario, o vacío para cualquiera con el rol.", nl: "Een gebruikersnaam, of leeg voor iedereen met de rol.", et: "Kasutajanimi või tühi, kui sobib igaüks selles rollis."}
"Accept the rest": {ca: "Accepta la resta", es: "Aceptar el resto", nl: "De rest accepteren", et: "Võta ülejäänud vastu"}
"Accept": {ca: "Accepta", es: "Aceptar", nl: "Accepteren", et: "Võta vastu"}
"Accepted": {ca: "Acceptada", es: "Aceptada", nl: "Geaccepteerd", et: "Vastu võetud"}
"Add files": {ca: "Afegeix fitxers", es: "Añadir archivos", nl: "Bestanden toevoegen", et: "Lisa faile"}
"Addresses for aggregators": {ca: "Adreces per als agregadors", es: "Direcciones para agregadores", nl: "Adressen voor aggregators", et: "Aadressid agregaatoritele"}
"All collections": {ca: "Totes les col·leccions", es: "Todas las colecciones", nl: "Alle collecties", et: "Kõik kogud"}
"All pages": {ca: "Totes les pàgines", es: "Todas las páginas", nl: "Alle pagina's", et: "Kõik leheküljed"}
"All": {ca: "Tot", es: "Todo", nl: "Alle", et: "Kõik"}
"Already held": {ca: "Ja hi era", es: "Ya estaba", nl: "Al aanwezig", et: "Juba olemas"}
"Approval": {ca: "Aprovació", es: "Aprobación", nl: "Goedkeuring", et: "Kinnitamine"}
"Approve again": {ca: "Torna a aprovar", es: "Volver a aprobar", nl: "Opnieuw goedkeuren", et: "Kinnita uuesti"}
"Approve": {ca: "Aprova", es: "Aprobar", nl: "Goedkeuren", et: "Kinnita"}
"Arrived": {ca: "Rebut", es: "Recibido", nl: "Aangekomen", et: "Kohal"}
"As attachments, not as pages": {ca: "Com a adjunts, no com a pàgines", es: "Como adjuntos, no como páginas", nl: "Als bijlagen, niet als pagina's", et: "Manustena, mitte lehekülgedena"}
"Assess": {ca: "Avalua", es: "Evaluar", nl: "Beoordelen", et: "Hinda"}
"Assign": {ca: "Assigna", es: "Asignar", nl: "Toewijzen", et: "Määra"}
"Assignee": {ca: "Responsable", es: "Responsable", nl: "Toegewezen aan", et: "Vastutaja"}
"Attached": {ca: "Adjuntat", es: "Adjuntado", nl: "Bijgevoegd", et: "Manustatud"}
"Attachments": {ca: "Adjunts", es: "Adjuntos", nl: "Bijlagen", et: "Manused"}
"Attempts: {count}. The last: {time}.": {ca: "Intents: {count}. L'últim: {time}.", es: "Intentos: {count}. El último: {time}.", nl: "Pogingen: {count}. De laatste: {time}.", et: "Katseid: {count}. Viimane: {time}."}
"Automatic checks": {ca: "Comprovacions automàtiques", es: "Comprobaciones automáticas", nl: "Automatische controles", et: "Automaatkontrollid"}
"Background work that fails is listed here until it succeeds.": {ca: "La feina en segon pla que falla apareix aquí fins que acaba bé.", es: "El trabajo en segundo plano que falla aparece aquí hasta que termina bien.", nl: "Achtergrondwerk dat mislukt staat hier tot het lukt.", et: "Nurjunud taustatöö on siin kirjas, kuni see õnnestub."}
"Batch": {ca: "Lot", es: "Lote", nl: "Levering", et: "Partii"}
"Batches by step": {ca: "Lots per pas", es: "Lotes por paso", nl: "Leveringen per stap", et: "Partiid etappide kaupa"}
"Bits per pixel": {ca: "Bits per píxel", es: "Bits por píxel", nl: "Bits per pixel", et: "Bitte piksli kohta"}
"Bytes": {ca: "Bytes", es: "Bytes", nl: "Bytes", et: "Baite"}
"Capture device": {ca: "Dispositiu de captura", es: "Dispositivo de captura", nl: "Opnameapparaat", et: "Hõiveseade"}
"Captured": {ca: "Data de captura", es: "Fecha de captura", nl: "Opgenomen", et: "Hõive aeg"}
"Check again": {ca: "Torna a comprovar", es: "Volver a comprobar", nl: "Opnieuw controleren", et: "Kontrolli uuesti"}
"Choose a folder or some files first.": {ca: "Primer trieu una carpeta o uns fitxers.", es: "Elija primero una carpeta o unos archivos.", nl: "Kies eerst een map of bestanden.", et: "Valige esmalt kaust või failid."}
"Close the delivery": {ca: "Tanca el lliurament", es: "Cerrar la entrega", nl: "Levering afsluiten", et: "Sulge tarne"}
"Closed": {ca: "Tancat", es: "Cerrado", nl: "Afgesloten", et: "Suletud"}
"Colour space": {ca: "Espai de color", es: "Espacio de color", nl: "Kleurruimte", et: "Värviruum"}
"Columns that no field takes: {names}.": {ca: "Columnes sense camp: {names}.", es: "Columnas sin campo: {names}.", nl: "Kolommen zonder veld: {names}.", et: "Veerud, millele ei vasta väli: {names}."}
"Complete this step": {ca: "Completa aquest pas", es: "Completar este paso", nl: "Deze stap afronden", et: "Lõpeta see etapp"}
"Compression": {ca: "Compressió", es: "Compresión", nl: "Compressie", et: "Tihendus"}
"Contact sheet": {ca: "Full de contactes", es: "Hoja de contactos", nl: "Contactvel", et: "Pisipildileht"}
"Content": {ca: "Contingut", es: "Contenido", nl: "Inhoud", et: "Sisu"}
"Continue this delivery": {ca: "Continua aquest lliurament", es: "Continuar esta entrega", nl: "Deze levering voortzetten", et: "Jätka seda tarnet"}
"Counts only for files that name none.": {ca: "Només compta per als fitxers que no n'indiquen cap.", es: "Solo cuenta para los archivos que no indican ninguno.", nl: "Geldt alleen voor bestanden die er geen noemen.", et: "Kehtib ainult failidele, mis seadet ei nimeta."}
"Deliver scans": {ca: "Lliura imatges", es: "Entregar imágenes", nl: "Scans aanleveren", et: "Tarni skaneeringud"}
"Delivered by": {ca: "Lliurat per", es: "Entregado por", nl: "Aangeleverd door", et: "Tarnija"}
"Delivery receipt": {ca: "Rebut del lliurament", es: "Recibo de la entrega", nl: "Ontvangstbewijs van de levering", et: "Tarne kviitung"}
"Delivery": {ca: "Lliurament", es: "Entrega", nl: "Levering", et: "Tarne"}
"Describing": {ca: "Descripció", es: "Descripción", nl: "Beschrijven", et: "Kirjeldamine"}
"Done by {name}, {day}": {ca: "Fet per {name}, {day}", es: "Hecho por {name}, {day}", nl: "Gedaan door {name}, {day}", et: "Tegi {name}, {day}"}
"Done.": {ca: "Fet.", es: "Hecho.", nl: "Gedaan.", et: "Tehtud."}
"Download the master": {ca: "Baixa el màster", es: "Descargar el máster", nl: "Master downloaden", et: "Laadi arhiivifail alla"}
"Drag a page, press Shift and an arrow on it, or type its position. Then save.": {ca: "Arrossegueu una pàgina, premeu-hi Maj i una fletxa, o escriviu-ne la posició. Després deseu.", es: "Arrastre una página, pulse Mayús y una flecha sobre ella, o escriba su posición. Luego guarde.", nl: "Sleep een pagina, druk erop op Shift en een pijl, of typ de positie. Sla daarna op.", et: "Lohistage lehekülge, vajutage sellel tõstuklahvi ja noolt või sisestage selle koht. Seejärel salvestage."}
"Drop a folder, a bag, a ZIP or some scans here": {ca: "Deixeu anar aquí una carpeta, un paquet BagIt, un ZIP o unes imatges", es: "Suelte aquí una carpeta, un paquete BagIt, un ZIP o unas imágenes", nl: "Sleep een map, bag, ZIP of scans hierheen", et: "Lohistage siia kaust, BagIt-pakett, ZIP või skaneeringud"}
"Due date": {ca: "Data límit", es: "Fecha límite", nl: "Einddatum", et: "Tähtaeg"}
"Due {day}": {ca: "Venç el {day}", es: "Vence el {day}", nl: "Uiterlijk {day}", et: "Tähtaeg {day}"}
"Each delivery of scans is a batch, and goes through the steps of its collection.": {ca: "Cada lliurament d'imatges és un lot, i segueix els passos de la seva col·lecció.", es: "Cada entrega de imágenes es un lote, y sigue los pasos de su colección.", nl: "Elke levering van scans doorloopt de stappen van haar collectie.", et: "Iga skaneeringute tarne on partii, mis läbib oma kogu etapid."}
"Each subfolder becomes an item with its files as pages. A loose scan is an item by itself.": {ca: "Cada subcarpeta esdevé un document, amb els fitxers com a pàgines. Una imatge solta és un document per si sola.", es: "Cada subcarpeta se convierte en un documento, con sus archivos como páginas. Una imagen suelta es un documento por sí sola.", nl: "Elke submap wordt een object met de bestanden als pagina's. Een losse scan is zelf een object.", et: "Igast alamkaustast saab objekt, mille leheküljed on selle failid. Üksik skaneering on omaette objekt."}
"Empty a title to remove its entry. Saving gives more rows.": {ca: "Buideu un títol per treure'n l'entrada. En desar apareixen més files.", es: "Vacíe un título para quitar su entrada. Al guardar aparecen más filas.", nl: "Maak een titel leeg om de regel te verwijderen. Opslaan geeft meer rijen.", et: "Kirje eemaldamiseks tühjendage pealkiri. Salvestamine lisab ridu."}
"Empty for subfolders, or a pattern of names such as {item}_{page}.": {ca: "Buit per a subcarpetes, o un patró de noms com ara {item}_{page}.", es: "Vacío para subcarpetas, o un patrón de nombres como {item}_{page}.", nl: "Leeg voor submappen, of een naampatroon zoals {item}_{page}.", et: "Alamkaustade puhul tühi, muidu nimemuster, näiteks {item}_{page}."}
"Error": {ca: "Error", es: "Error", nl: "Fout", et: "Viga"}
"Errors": {ca: "Errors", es: "Errores", nl: "Fouten", et: "Vead"}
"Europeana takes the prefix edm. Each published collection is a set, named by its id.": {ca: "Europeana fa servir el prefix edm. Cada col·lecció publicada és un conjunt, amb el seu identificador per nom.", es: "Europeana usa el prefijo edm. Cada colección publicada es un conjunto, con su identificador por nombre.", nl: "Europeana gebruikt het prefix edm. Elke gepubliceerde collectie is een set, met haar id als naam.", et: "Europeana kasutab prefiksit edm. Iga avaldatud kogu on hulk, mille nimi on kogu identifikaator."}
"Europeana tiers": {ca: "Nivells d'Europeana", es: "Niveles de Europeana", nl: "Europeana-niveaus", et: "Europeana tasemed"}
"Every change is in the archive.": {ca: "Tots els canvis són a l'arxiu.", es: "Todos los cambios están en el archivo.", nl: "Elke wijziging staat in het archief.", et: "Kõik muudatused on arhiivis."}
"Expected": {ca: "Esperat", es: "Esperado", nl: "Verwacht", et: "Oodatud"}
"Failed jobs": {ca: "Processos fallits", es: "Procesos fallidos", nl: "Mislukte achtergrondtaken", et: "Nurjunud taustatööd"}
"File": {ca: "Fitxer", es: "Archivo", nl: "Bestand", et: "Fail"}
"Files or a ZIP": {ca: "Fitxers o un ZIP", es: "Archivos o un ZIP", nl: "Bestanden of een ZIP", et: "Failid või ZIP"}
"Files": {ca: "Fitxers", es: "Archivos", nl: "Bestanden", et: "Failid"}
"Findings": {ca: "Incidències", es: "Incidencias", nl: "Bevindingen", et: "Leiud"}
"Finished": {ca: "Acabat", es: "Terminado", nl: "Afgerond", et: "Lõpetatud"}
"First month": {ca: "Primer mes", es: "Primer mes", nl: "Eerste maand", et: "Esimene kuu"}
"First number": {ca: "Primer número", es: "Primer número", nl: "Eerste nummer", et: "Esimene number"}
"First page": {ca: "Primera pàgina", es: "Primera página", nl: "Eerste pagina", et: "Esimene lehekülg"}
"Format": {ca: "Format", es: "Formato", nl: "Formaat", et: "Vorming"}
"Give it up": {ca: "Deixa'l", es: "Dejarlo", nl: "Vrijgeven", et: "Loobu"}
"Go back to the order of the file names": {ca: "Torna a l'ordre dels noms de fitxer", es: "Volver al orden de los nombres de archivo", nl: "Terug naar de volgorde van de bestandsnamen", et: "Taasta failinimede järjekord"}
"Go back to this step": {ca: "Torna a aquest pas", es: "Volver a este paso", nl: "Terug naar deze stap", et: "Naase sellesse etappi"}
"Grouping": {ca: "Agrupació", es: "Agrupación", nl: "Groepering", et: "Rühmitamine"}
"History": {ca: "Historial", es: "Historial", nl: "Geschiedenis", et: "Ajalugu"}
"ICC profile": {ca: "Perfil ICC", es: "Perfil ICC", nl: "ICC-profiel", et: "ICC-profiil"}
"Imported from {name}": {ca: "Importat de {name}", es: "Importado de {name}", nl: "Geïmporteerd uit {name}", et: "Imporditud failist {name}"}
"Items created: {a}; updated: {b}; unchanged: {c}.": {ca: "Documents creats: {a}; actualitzats: {b}; sense canvis: {c}.", es: "Documentos creados: {a}; actualizados: {b}; sin cambios: {c}.", nl: "Objecten aangemaakt: {a}; bijgewerkt: {b}; ongewijzigd: {c}.", et: "Objekte loodud: {a}; uuendatud: {b}; muutmata: {c}."}
"Label": {ca: "Etiqueta", es: "Etiqueta", nl: "Label", et: "Silt"}
"Last month": {ca: "Últim mes", es: "Último mes", nl: "Laatste maand", et: "Viimane kuu"}
"Last page": {ca: "Última pàgina", es: "Última página", nl: "Laatste pagina", et: "Viimane lehekülg"}
"Level": {ca: "Nivell", es: "Nivel", nl: "Niveau", et: "Tase"}
"Look again": {ca: "Torna-ho a mirar", es: "Volver a mirar", nl: "Opnieuw kijken", et: "Vaata uuesti"}
"Make the preview again": {ca: "Torna a generar la previsualització", es: "Volver a generar la vista previa", nl: "Voorbeeld opnieuw maken", et: "Koosta eelvaade uuesti"}
"Making the preview": {ca: "S'està generant la previsualització", es: "Generando la vista previa", nl: "Voorbeeld wordt gemaakt", et: "Eelvaadet koostatakse"}
"Matches the {algorithm} in {name}": {ca: "Coincideix amb el {algorithm} de {name}", es: "Coincide con el {algorithm} de {name}", nl: "Klopt met de {algorithm} in {name}", et: "Vastab {algorithm} summale failis {name}"}
"Metadata": {ca: "Metadades", es: "Metadatos", nl: "Metadata", et: "Metaandmed"}
"Missing": {ca: "Falta", es: "Falta", nl: "Ontbreekt", et: "Puudub"}
"Month": {ca: "Mes", es: "Mes", nl: "Maand", et: "Kuu"}
"Move": {ca: "Mou-te", es: "Moverse", nl: "Bladeren", et: "Liigu"}
"My tasks": {ca: "Les meves tasques", es: "Mis tareas", nl: "Mijn taken", et: "Minu ülesanded"}
"No batch is under way.": {ca: "No hi ha cap lot en curs.", es: "No hay ningún lote en curso.", nl: "Er is geen levering onderweg.", et: "Ükski partii pole töös."}
"No batches here": {ca: "Aquí no hi ha lots", es: "Aquí no hay lotes", nl: "Geen leveringen hier", et: "Siin pole partiisid"}
"No job has failed.": {ca: "No ha fallat cap procés.", es: "No ha fallado ningún proceso.", nl: "Er is geen achtergrondtaak mislukt.", et: "Ükski taustatöö pole nurjunud."}
"No page waits for a rescan": {ca: "Cap pàgina espera una nova captura", es: "Ninguna página espera una nueva captura", nl: "Geen pagina wacht op een herscan", et: "Ükski lehekülg ei oota uut skaneeringut"}
"No pages here": {ca: "Aquí no hi ha pàgines", es: "Aquí no hay páginas", nl: "Geen pagina's hier", et: "Siin pole lehekülgi"}
"No preview": {ca: "Sense previsualització", es: "Sin vista previa", nl: "Geen voorbeeld", et: "Eelvaade puudub"}
"Not finished yet": {ca: "Encara no han acabat", es: "Aún no han terminado", nl: "Nog niet klaar", et: "Pole veel lõppenud"}
"Not needed": {ca: "No cal", es: "No hace falta", nl: "Niet nodig", et: "Pole vaja"}
"Not stated": {ca: "No consta", es: "No consta", nl: "Niet vermeld", et: "Märkimata"}
"Not taken": {ca: "No admesos", es: "No admitidos", nl: "Niet aangenomen", et: "Vastu võtmata"}
"Nothing waits for you.": {ca: "No teniu res pendent.", es: "No tiene nada pendiente.", nl: "Er wacht niets op u.", et: "Teid ei oota ükski ülesanne."}
"Nothing was delivered in this period.": {ca: "No s'ha lliurat res en aquest període.", es: "No se ha entregado nada en este periodo.", nl: "In deze periode is niets aangeleverd.", et: "Sel perioodil ei tarnitud midagi."}
"Now": {ca: "Ara", es: "Ahora", nl: "Nu", et: "Praegu"}
"Number the pages": {ca: "Numera les pàgines", es: "Numerar las páginas", nl: "Pagina's nummeren", et: "Nummerda leheküljed"}
"Objects with changes that wait for the archive: {count}": {ca: "Objectes amb canvis pendents d'arxivar: {count}", es: "Objetos con cambios pendientes de archivar: {count}", nl: "Objecten met wijzigingen die op het archief wachten: {count}", et: "Arhiveerimist ootavate muudatustega objekte: {count}"}
"Open the item": {ca: "Obre el document", es: "Abrir el documento", nl: "Object openen", et: "Ava objekt"}
"Opened": {ca: "Obert", es: "Abierto", nl: "Geopend", et: "Avatud"}
"Or drop it here.": {ca: "O deixeu-la anar aquí.", es: "O suéltela aquí.", nl: "Of sleep hem hierheen.", et: "Või lohistage see siia."}
"Order and labels": {ca: "Ordre i etiquetes", es: "Orden y etiquetas", nl: "Volgorde en labels", et: "Järjekord ja sildid"}
"Other files": {ca: "Altres fitxers", es: "Otros archivos", nl: "Andere bestanden", et: "Muud failid"}
"Outcome": {ca: "Resultat", es: "Resultado", nl: "Uitkomst", et: "Tulemus"}
"Overdue since {day}": {ca: "Vençut des del {day}", es: "Vencido desde el {day}", nl: "Te laat sinds {day}", et: "Tähtaeg möödus {day}"}
"Pages appear as soon as they have arrived.": {ca: "Les pàgines apareixen tan bon punt arriben.", es: "Las páginas aparecen en cuanto llegan.", nl: "Pagina's verschijnen zodra ze zijn aangekomen.", et: "Leheküljed ilmuvad kohe, kui need on saabunud."}
"Pages delivered": {ca: "Pàgines lliurades", es: "Páginas entregadas", nl: "Aangeleverde pagina's", et: "Tarnitud leheküljed"}
"Pixels": {ca: "Píxels", es: "Píxeles", nl: "Pixels", et: "Pikslid"}
"Position of {name}": {ca: "Posició de {name}", es: "Posición de {name}", nl: "Positie van {name}", et: "Faili {name} koht"}
"Prefix": {ca: "Prefix", es: "Prefijo", nl: "Voorvoegsel", et: "Eesliide"}
"Producer": {ca: "Productor", es: "Productor", nl: "Producent", et: "Tootja"}
"Progress report": {ca: "Informe de progrés", es: "Informe de progreso", nl: "Voortgangsrapport", et: "Edenemisaruanne"}
"Publish the items": {ca: "Publica els documents", es: "Publicar los documentos", nl: "Objecten publiceren", et: "Avalda objektid"}
"Publishing": {ca: "Publicació", es: "Publicación", nl: "Publiceren", et: "Avaldamine"}
"Quality control": {ca: "Control de qualitat", es: "Control de calidad", nl: "Kwaliteitscontrole", et: "Kvaliteedikontroll"}
"Reason to go on all the same": {ca: "Motiu per continuar igualment", es: "Motivo para continuar de todos modos", nl: "Reden om toch door te gaan", et: "Põhjus siiski jätkata"}
"Reason": {ca: "Motiu", es: "Motivo", nl: "Reden", et: "Põhjus"}
"Receipt": {ca: "Rebut", es: "Recibo", nl: "Ontvangstbewijs", et: "Kviitung"}
"Refused": {ca: "Rebutjat", es: "Rechazado", nl: "Geweigerd", et: "Tagasi lükatud"}
"Rejection rate": {ca: "Taxa de rebuig", es: "Tasa de rechazo", nl: "Afkeurpercentage", et: "Praagi osakaal"}
"Remove this page": {ca: "Treu aquesta pàgina", es: "Quitar esta página", nl: "Deze pagina verwijderen", et: "Eemalda see lehekülg"}
"Removed": {ca: "Treta", es: "Quitada", nl: "Verwijderd", et: "Eemaldatud"}
"Replaced": {ca: "Substituïda", es: "Sustituida", nl: "Vervangen", et: "Asendatud"}
"Rescan of {name}": {ca: "Nova captura de {name}", es: "Nueva captura de {name}", nl: "Herscan van {name}", et: "Faili {name} uus skaneering"}
"Rescanned": {ca: "Capturada de nou", es: "Capturada de nuevo", nl: "Opnieuw gescand", et: "Uuesti skaneeritud"}
"Rescans": {ca: "Noves captures", es: "Nuevas capturas", nl: "Herscans", et: "Uued skaneeringud"}
"Resolution": {ca: "Resolució", es: "Resolución", nl: "Resolutie", et: "Eraldusvõime"}
"Row {number}:": {ca: "Fila {number}:", es: "Fila {number}:", nl: "Rij {number}:", et: "Rida {number}:"}
"Save": {ca: "Desa", es: "Guardar", nl: "Opslaan", et: "Salvesta"}
"Scans are delivered to a digital collection, which a librarian sets up.": {ca: "Les imatges es lliuren a una col·lecció digital, que crea un bibliotecari.", es: "Las imágenes se entregan a una colección digital, que crea un bibliotecario.", nl: "Scans worden aangeleverd aan een digitale collectie, die een bibliothecaris inricht.", et: "Skaneeringud tarnitakse digitaalsesse kogusse, mille loob raamatukoguhoidja."}
"Send back": {ca: "Retorna", es: "Devolver", nl: "Terugsturen", et: "Saada tagasi"}
"Send": {ca: "Envia", es: "Enviar", nl: "Verzenden", et: "Saada"}
"Sending broke off. What has arrived is kept: send again to go on.": {ca: "L'enviament s'ha interromput. El que ha arribat es conserva: torneu a enviar per continuar.", es: "El envío se ha interrumpido. Lo recibido se conserva: envíe de nuevo para continuar.", nl: "Het verzenden is afgebroken. Wat is aangekomen blijft bewaard: verzend opnieuw om verder te gaan.", et: "Saatmine katkes. Saabunu on alles: jätkamiseks saatke uuesti."}
"Sent back": {ca: "Retornada", es: "Devuelta", nl: "Teruggestuurd", et: "Tagasi saadetud"}
"Set up the first collection": {ca: "Crea la primera col·lecció", es: "Crear la primera colección", nl: "De eerste collectie inrichten", et: "Loo esimene kogu"}
"Show": {ca: "Mostra", es: "Mostrar", nl: "Tonen", et: "Näita"}
"Size": {ca: "Mida", es: "Tamaño", nl: "Grootte", et: "Maht"}
"Skipped": {ca: "Omès", es: "Omitido", nl: "Overgeslagen", et: "Vahele jäetud"}
"Someone has changed this item meanwhile. Save again to keep what you see here.": {ca: "Algú ha canviat aquest document mentrestant. Torneu a desar per conservar el que veieu aquí.", es: "Alguien ha cambiado este documento entretanto. Guarde de nuevo para conservar lo que ve aquí.", nl: "Iemand heeft dit object intussen gewijzigd. Sla opnieuw op om te houden wat u hier ziet.", et: "Keegi on seda objekti vahepeal muutnud. Siin nähtava säilitamiseks salvestage uuesti."}
"Step": {ca: "Pas", es: "Paso", nl: "Stap", et: "Etapp"}
"Steps": {ca: "Passos", es: "Pasos", nl: "Stappen", et: "Etapid"}
"Store changed files as new versions": {ca: "Desa els fitxers modificats com a noves versions", es: "Guardar los archivos modificados como nuevas versiones", nl: "Gewijzigde bestanden als nieuwe versies opslaan", et: "Salvesta muudetud failid uute versioonidena"}
"Stored": {ca: "Desat", es: "Guardado", nl: "Opgeslagen", et: "Talletatud"}
"Style": {ca: "Estil", es: "Estilo", nl: "Stijl", et: "Laad"}
"Suffix": {ca: "Sufix", es: "Sufijo", nl: "Achtervoegsel", et: "Järelliide"}
"Take it": {ca: "Assumeix-lo", es: "Asumirlo", nl: "Oppakken", et: "Võta endale"}
"That is the same file that was sent back.": {ca: "És el mateix fitxer que es va retornar.", es: "Es el mismo archivo que se devolvió.", nl: "Dat is hetzelfde bestand dat is teruggestuurd.", et: "See on sama fail, mis tagasi saadeti."}
"That job is no longer failing.": {ca: "Aquesta tasca ja no falla.", es: "Esa tarea ya no falla.", nl: "Die taak mislukt niet meer.", et: "See töö ei nurju enam."}
"The files did not arrive whole. Send them again.": {ca: "Els fitxers no han arribat sencers. Torneu-los a enviar.", es: "Los archivos no han llegado completos. Envíelos de nuevo.", nl: "De bestanden zijn niet volledig aangekomen. Verzend ze opnieuw.", et: "Failid ei saabunud tervikuna. Saatke need uuesti."}
"The folder is one item": {ca: "La carpeta és un sol document", es: "La carpeta es un solo documento", nl: "De map is één object", et: "Kaust on üks objekt"}
"The job will run now.": {ca: "El procés s'executarà ara.", es: "El proceso se ejecutará ahora.", nl: "De taak wordt nu uitgevoerd.", et: "Töö käivitub kohe."}
"The list of files is too long. Deliver the folder in parts.": {ca: "La llista de fitxers és massa llarga. Lliureu la carpeta per parts.", es: "La lista de archivos es demasiado larga. Entregue la carpeta por partes.", nl: "De lijst van bestanden is te lang. Lever de map in delen aan.", et: "Failide loend on liiga pikk. Tarnige kaust osade kaupa."}
"The master stays in the archive.": {ca: "El màster es queda a l'arxiu.", es: "El máster permanece en el archivo.", nl: "De master blijft in het archief.", et: "Arhiivifail jääb arhiivi."}
"The next: {time}.": {ca: "El següent: {time}.", es: "El siguiente: {time}.", nl: "De volgende: {time}.", et: "Järgmine: {time}."}
"The receipt lists all {count}": {ca: "Al rebut hi ha la llista sencera ({count})", es: "El recibo tiene la lista completa ({count})", nl: "Het ontvangstbewijs noemt alle {count}", et: "Kviitungil on kõik {count}"}
"The rescan has arrived.": {ca: "La nova captura ha arribat.", es: "La nueva captura ha llegado.", nl: "De herscan is aangekomen.", et: "Uus skaneering on kohal."}
"The scans are being stored and checked.": {ca: "S'estan desant i comprovant les imatges.", es: "Se están guardando y comprobando las imágenes.", nl: "De scans worden opgeslagen en gecontroleerd.", et: "Skaneeringuid talletatakse ja kontrollitakse."}
"There is no collection yet": {ca: "Encara no hi ha cap col·lecció", es: "Aún no hay ninguna colección", nl: "Er is nog geen collectie", et: "Ühtegi kogu veel pole"}
"Tier {tier}": {ca: "Nivell {tier}", es: "Nivel {tier}", nl: "Niveau {tier}", et: "Tase {tier}"}
"Title": {ca: "Títol", es: "Título", nl: "Titel", et: "Pealkiri"}
"To review": {ca: "Per revisar", es: "Por revisar", nl: "Te beoordelen", et: "Üle vaadata"}
"Try again": {ca: "Torna-ho a provar", es: "Reintentar", nl: "Opnieuw proberen", et: "Proovi uuesti"}
"Use these keys": {ca: "Fes servir aquestes tecles", es: "Usar estas teclas", nl: "Deze toetsen gebruiken", et: "Kasuta neid klahve"}
"Version {number}": {ca: "Versió {number}", es: "Versión {number}", nl: "Versie {number}", et: "Versioon {number}"}
"Waiting for the connection": {ca: "Esperant la connexió", es: "Esperando la conexión", nl: "Wachten op de verbinding", et: "Ühenduse ootel"}
"Warning": {ca: "Avís", es: "Aviso", nl: "Let op", et: "Hoiatus"}
"Warnings": {ca: "Avisos", es: "Avisos", nl: "Waarschuwingen", et: "Hoiatused"}
"Who made the scans.": {ca: "Qui ha fet les imatges.", es: "Quién hizo las imágenes.", nl: "Wie de scans heeft gemaakt.", et: "Kes skaneeringud tegi."}
"Write the date as 2026-12-31.": {ca: "Escriviu la data com 2026-12-31.", es: "Escriba la fecha como 2026-12-31.", nl: "Schrijf de datum als 2026-12-31.", et: "Kirjutage kuupäev kujul 2026-12-31."}
"Your session has ended. Sign in in another tab, and send again.": {ca: "La sessió ha acabat. Inicieu-la en una altra pestanya i torneu a enviar.", es: "La sesión ha terminado. Iníciela en otra pestaña y envíe de nuevo.", nl: "Uw sessie is verlopen. Meld u aan in een ander tabblad en verzend opnieuw.", et: "Teie seanss on lõppenud. Logige teisel kaardil sisse ja saatke uuesti."}
"{done} of {count} sent": {ca: "Enviats: {done} de {count}", es: "Enviados: {done} de {count}", nl: "{done} van {count} verzonden", et: "Saadetud {done} / {count}"}
"{name} (declared)": {ca: "{name} (declarat)", es: "{name} (declarado)", nl: "{name} (opgegeven)", et: "{name} (deklareeritud)"}
"{name} (files: {count}, {size})": {ca: "{name} (fitxers: {count}, {size})", es: "{name} (archivos: {count}, {size})", nl: "{name} (bestanden: {count}, {size})", et: "{name} (faile: {count}, {size})"}
"{name} is now at position {number}": {ca: "{name} és ara a la posició {number}", es: "{name} está ahora en la posición {number}", nl: "{name} staat nu op positie {number}", et: "{name} on nüüd kohal {number}"}
"{name} is unfinished. Choose the same files again, and only what is lacking is sent.": {ca: "{name} no s'ha acabat. Torneu a triar els mateixos fitxers i només s'enviarà el que falta.", es: "{name} está sin terminar. Elija de nuevo los mismos archivos y solo se enviará lo que falta.", nl: "{name} is niet af. Kies dezelfde bestanden opnieuw, dan wordt alleen verzonden wat ontbreekt.", et: "{name} on pooleli. Valige samad failid uuesti ja saadetakse ainult puuduv."}
"{n} finding": {ca: "{n} incidència", es: "{n} incidencia", nl: "{n} bevinding", et: "{n} leid"}
"{n} findings": {ca: "{n} incidències", es: "{n} incidencias", nl: "{n} bevindingen", et: "{n} leidu"}
"{ready} of {count} ready for Europeana": {ca: "{ready} de {count} a punt per a Europeana", es: "{ready} de {count} listos para Europeana", nl: "{ready} van {count} klaar voor Europeana", et: "Europeana jaoks valmis {ready} / {count}"}
