"""The words for yes and no in a table, in lower case."""

YES = {"yes", "y", "true", "1", "1.0", "x", "✓", "✔", "ja", "wahr", "oui", "vrai", "sí", "si"}
#: These are a no under any heading. The others need a heading that asks a question.
PLAIN_NO = {"no", "false", "nein", "falsch", "non", "faux", "refused", "declined"}
NO = PLAIN_NO | {"n", "0", "0.0", "-", ""}
