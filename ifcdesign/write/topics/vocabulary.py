"""The labels, statuses and priorities of topics. They are the same in every language, since programs filter on them."""

OUR_LABEL, ESTIMATED_LABEL, MODELLING_LABEL, INPUT_LABEL = LABELS = (
    "ifcdesign",
    "estimated",
    "modelling",
    "missing-input",
)
OPEN, CLOSED = "Open", "Closed"
TOPIC_TYPE = "Issue"
PRIORITIES = ("Critical", "Major", "Normal", "Minor")
MOST_COMPONENTS = 1000
_CRITICAL_FROM, _MAJOR_FROM = 1.5, 1.1

# The statuses of other programs that end a topic: in lower case, without accents or spaces.
CLOSED_WORDS = frozenset({
    "closed", "resolved", "solved", "done", "fixed", "completed", "complete", "finished", "accepted", "approved",
    "rejected", "ignored", "dismissed", "cancelled", "canceled", "void", "archived", "wontfix", "notanissue",
    "suljettu", "ratkaistu", "valmis", "tehty", "korjattu", "hyvaksytty", "hylatty", "ohitettu", "peruttu",
    "stangd", "stangt", "lost", "klar", "avslutad", "atgardad", "godkand", "lukket", "løst", "ferdig", "godkjent",
    "geschlossen", "abgeschlossen", "erledigt", "gelost", "behoben", "akzeptiert", "abgelehnt", "suletud", "lahendatud",
    "gesloten", "opgelost", "afgehandeld", "ferme", "fermee", "clos", "cloture", "resolu", "termine",
    "cerrado", "cerrada", "resuelto", "chiuso", "risolto", "fechado", "resolvido", "zamkniete", "zamkniety",
})  # fmt: skip


def priority_of(utilisation: float, *, estimated: bool, taken_down: bool) -> str:
    if taken_down:
        return PRIORITIES[-1]
    rank = 0 if utilisation >= _CRITICAL_FROM else 1 if utilisation >= _MAJOR_FROM else 2
    return PRIORITIES[rank + estimated]
