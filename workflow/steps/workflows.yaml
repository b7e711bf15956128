- name: simple
  title: Deliver, describe, publish
  steps:
    - {kind: deliver}
    - {kind: describe}
    - {kind: publish}

- name: reviewed
  title: With automatic checks, quality control and approval
  steps:
    - {kind: deliver}
    - {kind: check}
    - {kind: review, days: 7}
    - {kind: describe, days: 14}
    - {kind: approve, days: 7}
    - {kind: publish, days: 7}
