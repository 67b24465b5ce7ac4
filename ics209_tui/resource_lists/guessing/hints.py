"""Words in a heading that tip a guess. They never settle one: a guess that rests on them is asked about."""

AGENCY = (
    r"agenc\w+|org\w*|owner|provider|department|dept|jurisdiction|company|employer|affiliation|vendor|contractor"
    r"|supplier"
)
NO_AGENCY = r"rank|grade|level|post|gap|mission|task|duty|skills?|cert\w*|activity"
KIND = r"kind|type|item|class\w*|description|resources?|asset|equipment|apparatus|vehicle"
PERSON = r"(first|last|full|print|printed) name|surname|volunteer|employee|member|responder|worker|person|staff"
CREW = r"crew|team|module|squad"
PEOPLE = (
    r"personnel|people|persons?|pers|staff\w*|crew|members|volunteers|workers|employees|officers|firefighters"
    r"|sworn|civilians?|ftes?|manpower|souls|pob|pax|size|strength|(full|part) time"
)
NUMBER = r"qty|quantity|count|number|no|units|vehicles|total|amount"
EACH = r"size|each|per"
ARRIVED = r"on (scene|site|hand)|assigned|actual|filled|present|deployed|committed|arrived|here|in use|current|have"
PRESENT = r"^((personnel|pax) )?(present( for duty)?|pdy)$"  # as in a military strength report
NO_LEADER = r"(not?|excl?\w*|without|less|besides|plus) (\w+ )*(lead\w*|boss|officer|driver)"
NOT_ARRIVED = r"ordered|requested|need(ed)?|required|en ?route|pending|planned|authori[sz]ed|released|demob\w*|short"
NO_COUNT = r"cost|rate|hours|hrs|miles|gallons|gal|capacity|id|year|phone|radio|age|zip|days|channel|badge|seats"
