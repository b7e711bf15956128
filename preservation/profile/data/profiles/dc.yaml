name: dc
title: Dublin Core
fields: [title, creator, subject, description, publisher, contributor, date, type, format, identifier, source,
         language, relation, coverage, rights]
