# National editions of the MICHAEL data model that differ from it. A field is
# named as SECTION/CODE, or as TYPE/SECTION/CODE where only one type is meant.

- name: et
  language: et
  inLanguage: [title, name, description, abstract]
  optional: [address/region, address/locality]
  recommended: [institution/contact/email]
  unused: [description/content-type, description/standard, subject/culture, identification/jurisdiction,
           address/locality, contact/fax, technical/output]
