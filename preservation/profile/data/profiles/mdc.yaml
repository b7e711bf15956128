name: mdc
title: Memòria Digital de Catalunya
fields: [title, alternative, creator, description, subject, publisher, issued, contributor, created, type, format,
         source, language, relation, coverage, rights, europeanaRights, repository, producer, captureDevice,
         resolution, compression, colorDepth, physicalCharacteristics, changeHistory]
required: [title, publisher, issued, created, type, format, source, language, relation, rights, europeanaRights,
           producer, captureDevice, resolution, compression, colorDepth, changeHistory]
digitalEdition: [publisher, issued]
conventions: mdc
europeana: true
