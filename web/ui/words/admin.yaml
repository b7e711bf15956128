# Each English text, and its model-translated wording. A {name} stays as it is.
"Continue to Platen": {ca: "Continua a Platen", es: "Continuar a Platen", nl: "Doorgaan naar Platen", et: "Jätka Platenisse"}
"That link has been used or has expired. Ask an administrator for a new one.":
  ca: "Aquest enllaç ja s'ha usat o ha caducat. Demaneu-ne un de nou a un administrador."
  es: "Ese enlace ya se ha usado o ha caducado. Pida uno nuevo a un administrador."
  nl: "Die link is al gebruikt of verlopen. Vraag een beheerder om een nieuwe."
  et: "See link on juba kasutatud või aegunud. Küsige haldurilt uus."
