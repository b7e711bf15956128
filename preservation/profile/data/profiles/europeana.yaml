name: europeana
title: Europeana
fields: [title, description, type, europeanaType, subject, creator, contributor, publisher, created, issued,
         spatial, temporal, language, medium, extent, identifier, source, rights, europeanaRights]
required: [europeanaRights]
europeana: true
