# The figures are second-hand: see docs/reference/checks.md. A limit that is left out is not checked.

- name: fadgi-rare-books-2
  title: FADGI rare books and manuscripts, 2 stars
  edition: FADGI 2023
  minPpi: 242.5
  bitsPerChannel: [8, 16]
  formats: [tiff, jp2, pdfa]
  colorSpaces: [adobe-rgb, prophoto, ecirgb-v2]

- name: fadgi-rare-books-3
  title: FADGI rare books and manuscripts, 3 stars
  edition: FADGI 2023
  minPpi: 294
  bitsPerChannel: [8, 16]
  formats: [tiff, jp2, pdfa]
  colorSpaces: [adobe-rgb, prophoto, ecirgb-v2]

- name: fadgi-rare-books-4
  title: FADGI rare books and manuscripts, 4 stars
  edition: FADGI 2023
  minPpi: 396
  bitsPerChannel: [16]
  formats: [tiff, jp2, pdfa]
  colorSpaces: [adobe-rgb, prophoto, ecirgb-v2]

- name: fadgi-general-books-1
  title: FADGI general books, 1 star
  edition: FADGI 2023
  minPpi: 190
  bitsPerChannel: [8, 16]
  formats: [tiff, jp2, pdfa]
  colorSpaces: [gray-gamma-2.2, srgb]

- name: fadgi-general-books-2
  title: FADGI general books, 2 stars
  edition: FADGI 2023
  minPpi: 242.5
  bitsPerChannel: [8, 16]
  formats: [tiff, jp2, pdfa]
  colorSpaces: [gray-gamma-2.2, srgb, adobe-rgb, prophoto, ecirgb-v2]

- name: fadgi-general-books-3
  title: FADGI general books, 3 stars
  edition: FADGI 2023
  minPpi: 294
  bitsPerChannel: [8, 16]
  formats: [tiff, jp2, pdfa]
  colorSpaces: [gray-gamma-2.2, srgb, adobe-rgb, prophoto, ecirgb-v2]

- name: fadgi-general-books-4
  title: FADGI general books, 4 stars
  edition: FADGI 2023
  minPpi: 396
  bitsPerChannel: [8, 16]
  formats: [tiff, jp2, pdfa]
  colorSpaces: [srgb, adobe-rgb, prophoto, ecirgb-v2]

- name: fadgi-general-documents-1
  title: FADGI general unbound documents, 1 star
  edition: FADGI 2023
  minPpi: 190
  bitsPerChannel: [8, 16]
  formats: [tiff, jp2, pdfa]
  colorSpaces: [gray-gamma-2.2, srgb]

- name: fadgi-general-documents-2
  title: FADGI general unbound documents, 2 stars
  edition: FADGI 2023
  minPpi: 242.5
  bitsPerChannel: [8, 16]
  formats: [tiff, jp2, pdfa]
  colorSpaces: [srgb, adobe-rgb, prophoto, ecirgb-v2]

- name: fadgi-general-documents-3
  title: FADGI general unbound documents, 3 stars
  edition: FADGI 2023
  minPpi: 294
  bitsPerChannel: [8, 16]
  formats: [tiff, jp2, pdfa]
  colorSpaces: [srgb, adobe-rgb, prophoto, ecirgb-v2]

- name: fadgi-general-documents-4
  title: FADGI general unbound documents, 4 stars
  edition: FADGI 2023
  minPpi: 396
  bitsPerChannel: [16]
  formats: [tiff, jp2, pdfa]
  colorSpaces: [srgb, adobe-rgb, prophoto, ecirgb-v2]

- name: fadgi-maps-1
  title: FADGI maps and oversize, 1 star
  edition: FADGI 2023
  minPpi: 190
  bitsPerChannel: [8, 16]
  formats: [tiff, jp2]

- name: fadgi-maps-2
  title: FADGI maps and oversize, 2 stars
  edition: FADGI 2023
  minPpi: 242.5
  bitsPerChannel: [8, 16]
  formats: [tiff, jp2]

- name: fadgi-maps-3
  title: FADGI maps and oversize, 3 stars
  edition: FADGI 2023
  minPpi: 294
  bitsPerChannel: [8, 16]
  formats: [tiff, jp2]

- name: fadgi-maps-4
  title: FADGI maps and oversize, 4 stars
  edition: FADGI 2023
  minPpi: 396
  bitsPerChannel: [8, 16]
  formats: [tiff, jp2]

- name: fadgi-newspapers-1
  title: FADGI newspapers, 1 star
  edition: FADGI 2023
  minPpi: 190
  bitsPerChannel: [8, 16]
  formats: [tiff, jp2, pdfa]
  colorSpaces: [gray-gamma-2.2, srgb]

- name: fadgi-newspapers-2
  title: FADGI newspapers, 2 stars
  edition: FADGI 2023
  minPpi: 242.5
  bitsPerChannel: [8, 16]
  formats: [tiff, jp2, pdfa]
  colorSpaces: [gray-gamma-2.2, srgb]

- name: fadgi-newspapers-3
  title: FADGI newspapers, 3 stars
  edition: FADGI 2023
  minPpi: 294
  bitsPerChannel: [8, 16]
  formats: [tiff, jp2, pdfa]
  colorSpaces: [gray-gamma-2.2, srgb]

- name: fadgi-newspapers-4
  title: FADGI newspapers, 4 stars
  edition: FADGI 2023
  minPpi: 396
  bitsPerChannel: [8, 16]
  formats: [tiff, jp2, pdfa]
  colorSpaces: [gray-gamma-2.2, srgb]

- name: fadgi-photographs-1
  title: FADGI prints and photographs, 1 star
  edition: FADGI 2023
  minPpi: 194
  bitsPerChannel: [8, 16]
  formats: [tiff, jp2]
  colorSpaces: [gray-gamma-2.2, srgb, adobe-rgb, prophoto, ecirgb-v2]

- name: fadgi-photographs-2
  title: FADGI prints and photographs, 2 stars
  edition: FADGI 2023
  minPpi: 243.75
  bitsPerChannel: [8, 16]
  formats: [tiff, jp2]
  colorSpaces: [gray-gamma-2.2, srgb, adobe-rgb, prophoto, ecirgb-v2]

- name: fadgi-photographs-3
  title: FADGI prints and photographs, 3 stars
  edition: FADGI 2023
  minPpi: 392
  bitsPerChannel: [8, 16]
  formats: [tiff, jp2]
  colorSpaces: [adobe-rgb, prophoto, ecirgb-v2]

- name: fadgi-photographs-4
  title: FADGI prints and photographs, 4 stars
  edition: FADGI 2023
  minPpi: 594
  bitsPerChannel: [16]
  formats: [tiff, jp2]
  colorSpaces: [adobe-rgb, prophoto, ecirgb-v2]

# Metamorfoze asks for 300 ppi and allows 2% less.
- name: metamorfoze-full
  title: Metamorfoze Full
  edition: Metamorfoze 2.0 (2025)
  minPpi: 294
  bitsPerChannel: [8, 16]
  formats: [tiff]
  compressions: [none]
  colorSpaces: [ecirgb-v2]

- name: metamorfoze-light
  title: Metamorfoze Light
  edition: Metamorfoze 2.0 (2025)
  minPpi: 294
  bitsPerChannel: [8, 16]
  formats: [tiff]
  compressions: [none]
  colorSpaces: [ecirgb-v2, adobe-rgb]

- name: metamorfoze-extra-light
  title: Metamorfoze Extra Light
  edition: Metamorfoze 2.0 (2025)
  minPpi: 294
  bitsPerChannel: [8, 16]
  formats: [tiff]
  compressions: [none]
  colorSpaces: [ecirgb-v2, adobe-rgb, srgb]
