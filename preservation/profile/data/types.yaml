# Words for the type of an item. "dcmi" words name a term of the DCMI Type
# Vocabulary and are exported as that term. "genres" are exported as typed, and
# only tell which edm:type fits. Case and accents do not matter.

- term: Text
  edm: TEXT
  dcmi: [texto, textos, texts, tekst]
  genres: [book, llibre, libro, boek, raamat, manuscript, manuscrit, manuscrito, handschrift, käsikiri,
           letter, carta, brief, newspaper, diari, periódico, krant, ajaleht, periodical, revista, article]
- term: Image
  edm: IMAGE
  dcmi: [images, imatge, imatges, imagen, imágenes, afbeelding, beeld, pilt]
  genres: [photograph, photo, fotografia, foto, map, mapa, kaart, postcard, postal, poster, cartell, cartel,
           drawing, dibuix, dibujo, tekening, engraving, gravat, grabado, prent]
- {term: StillImage, edm: IMAGE, dcmi: [imatge fixa, imagen fija, stilstaand beeld]}
- term: MovingImage
  edm: VIDEO
  dcmi: [imatge en moviment, imagen en movimiento, bewegend beeld, liikuv pilt]
  genres: [video, film]
- {term: Sound, edm: SOUND, dcmi: [so, sonido, geluid, heli], genres: [audio]}
- {term: Collection, dcmi: [col·lecció, colección, collectie, kogu]}
- {term: Dataset, dcmi: [conjunt de dades, conjunto de datos, andmestik]}
- {term: Event, dcmi: [esdeveniment, evento, gebeurtenis, sündmus]}
- {term: InteractiveResource, dcmi: [recurs interactiu, recurso interactivo]}
- {term: PhysicalObject, dcmi: [objecte físic, objeto físico, fysiek object]}
- {term: Service, dcmi: [servei, servicio, dienst, teenus]}
- {term: Software, dcmi: [programari, tarkvara]}
