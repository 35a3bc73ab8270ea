"""Patterns for whole words of a heading. A choice of column that rests on them is a guess."""

READY = r"\w*ready\w*|prepar\w*|releas\w*"
PLACED = r"\w*order\w*|placed|placement|creat\w*|receiv\w*"
ENDED = r"\w*deliver\w*|arriv\w*|drop\w*|complet\w*|finish\w*"
STARTED = r"start\w*|beg[aiu]n\w*|accept\w*|assign\w*|dispatch\w*|pick\w*"
DUE = r"due|deadline|latest|until|by|before|eta|sla|max|slot|target|limit|cutoff|frist|promis\w*"
DEADLINE = rf"{DUE}|(estimat|expect|predict|plan|schedul|requested)\w*"
DURATION = r"taken|duration|elapsed|spent|min(ute)?s?|sec(ond)?s?"
PERSONAL = (
    r"dob|since|seit|sign(up|ed)?|first|last|courier|driver|rider|name"
    r"|(birth|regist|join|expir|hire|export|print)\w*"
)

ELSEWHERE = r"out|late|delivering|(store|restau|venue|window|prep|cook|travel|driv|trip|delay)\w*"
WAIT = rf"{DURATION}|(deliver(y|ed)?)?(time|duration)?|actual|total|order|lead|to|in|s|ms|h|hours?"
"""A column of durations is guessed to be the whole wait only if all its words are among these."""
ORDER_ID = r"bon|(order|ticket|receipt|invoice|bill|beleg|bestell|auftrag|pedido|commande)\w*"
NOT_ID = (
    r"zip|plz|tel|cap|cep|total|price|amount|user|house|street|courier|driver|rider|date|time|ts|at"
    r"|(post|\w*phone|telefon|customer|client|kunde|address)\w*"
)

CUSTOMER = r"(customer|client|deliver|drop|dest|recipient|user)\w*|to"
BRANCH = (
    r"(branch|outlet|kitchen|shop|store|venue|merchant|vendor|restaurant|filial)\w*|depot|hub"
    r"|loja|tienda|sucursal|magasin|negozio"
)
PICKUP = rf"{BRANCH}|(pick|origin|sender|source)\w*|from"
COURIER = r"(courier|driver|rider|agent|dasher|fahrer|kurier|repartidor|entregador|livreur)\w*"

AGAINST = {
    "time": f"{DEADLINE}|{ENDED}",
    **dict.fromkeys(["lat", "lon", "x", "y"], f"{PICKUP}|{COURIER}"),
}
"""Words that make a usual name mean something else, as in "Time (delivered)" or "Lat (store)"."""
