# The entities and relations of the MICHAEL data model 1.0.
#
# A section with "group: true" can occur several times, and at least "least"
# times. Each list under "needs" is met by a relation to any one of its types.

entities:
  - type: digital-collection
    sections:
      - {name: identification, fields: [identifier, title], mandatory: [identifier, title]}
      - name: description
        fields: [description, language, digital-format, digital-type, content-type, size, accrual, standard,
                 legal-status, access-control, database]
        mandatory: [description, legal-status]
        recommended: [language, digital-format, digital-type]
      - name: subject
        fields: [subject, spatial-coverage, period, start-date, end-date, culture,
                 famous-people, famous-event, famous-place, famous-object]
        mandatory: [subject, period]
        recommended: [spatial-coverage]
      - name: illustration
        group: true
        fields: [title, creator, legal-status, file, url]
        mandatory: [title, legal-status]
        oneOf: [file, url]
    needs:
      - [institution, service]

  - type: institution
    sections:
      - {name: identification, fields: [identifier, name, acronym, jurisdiction, logo], mandatory: [identifier, name]}
      - name: description
        fields: [institution-type, administrative-status]
        recommended: [institution-type, administrative-status]
      - name: address
        group: true
        least: 1
        fields: [street, pobox, locality, postal-code, region, country]
        mandatory: [country]
        recommended: [street, locality, postal-code, region]
      - {name: communication, fields: [telephone, fax, email, url], recommended: [email, url]}
      - {name: contact, group: true, fields: [agent-name, telephone, fax, email]}
    needs:
      - [digital-collection, physical-collection, project, service]

  - type: service
    sections:
      - {name: identification, fields: [identifier, title], mandatory: [identifier, title]}
      - name: description
        fields: [description, language, maintenance, audience, legal-status]
        mandatory: [language]
        recommended: [description, audience, legal-status]
      - name: access-conditions
        fields: [access-type, accessibility, wai, access-conditions, comment-access-conditions]
        mandatory: [access-type, access-conditions]
        recommended: [wai]
      - {name: technical, fields: [technical-requirement, technical-description, protocol, output]}
      - {name: access-location, group: true, fields: [description, locator], recommended: [locator]}
    needs:
      - [digital-collection, institution]

  - type: project
    sections:
      - {name: identification, fields: [identifier, title, acronym, logo], mandatory: [identifier, title]}
      - {name: description, fields: [description, digitisation-process, funding-type], recommended: [description]}
      - {name: communication, fields: [email, url]}
      - {name: progress, fields: [start-date, completion-date, project-status], recommended: [start-date]}
      - {name: contact, group: true, fields: [agent-name, telephone, fax, email]}
    needs:
      - [institution, digital-collection]
    wants: [institution]

  - type: physical-collection
    sections:
      - {name: identification, fields: [identifier, title], mandatory: [identifier, title]}
      - name: description
        fields: [abstract, language, physical-format, size, accrual, standard]
        recommended: [abstract, physical-format]
    needs:
      - [institution]
      - [digital-collection, project]

# "joins" maps each type that a role may start from to the types that it may
# lead to. A role without it, like any ad hoc role, joins any two records and
# meets no need.
roles:
  - name: responsible-for
    out: is responsible for
    in: is the responsibility of
    joins:
      institution: [digital-collection, physical-collection, project, service]
  - name: creates
    out: creates
    in: is created by
    joins:
      institution: [digital-collection, physical-collection, project, service]
      project: [digital-collection, physical-collection, service]
  - name: contributes-to
    out: contributes to
    in: has the contributor
    joins:
      institution: [project]
  - name: location-of
    out: is the location of
    in: is located at
    joins:
      institution: [physical-collection]
  - name: source-of
    out: is the source of
    in: has the source
    joins:
      physical-collection: [digital-collection]
  - name: gives-access-to
    out: gives access to
    in: can be accessed through
    joins:
      service: [digital-collection]
  - name: funds
    out: funds
    in: is funded by
    joins:
      project: [project]
  - name: part-of
    out: is part of
    in: has the part
    joins:
      digital-collection: [digital-collection]
      physical-collection: [physical-collection]
      institution: [institution]
      project: [project]
  - name: see-also
    out: see also
    in: see also
