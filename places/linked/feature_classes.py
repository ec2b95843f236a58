"""The GeoNames feature class that each shipped place type implies. Model-labelled.

A type that fits no one class, such as `unknown` or `people`, is not listed.
"""

from collections.abc import Iterable

_TYPES = {
    "A": """administrative-division archduchy autonomous-area autonomous-region barony caliphate
        chiefdom colony country county deme-attic dependency diocese-church diocese-roman district
        duchy empire former-territory/colony/dependent-state grand-duchy island-nation khanate
        kingdom league nation nome-egyptian nome-gr pagus political-administrative-body
        political-division polity possession prefecture principality province province-2
        regio-augusti religious-division satrapy sheikdom state sultanate territory tribal-nation
        vassal-state""",
    "H": """anchorage bay canal cascade channel-artificial current estuary fiord fishpond glacier
        gulf harbor inlet lagoon lake marsh-wetland mouth ocean rapid reef reservoir river
        riverine-bodies-of-water salt-lake salt-marsh sea sound spring strait wadi water-feature
        water-inland water-open watercourse waterfall waterhole well whirlpool""",
    "L": """battlefield biome borderland centuriation coast continent cultural-landscape
        drainage-basin field forest grove inhabited-region meadow native-peoples-reservation
        natural-landscape oasis oil-field open-space paradise-garden park protected-area-modern
        region subcontinent""",
    "P": """city community deserted-settlement fortified-settlement ghetto grama inhabited-place
        lost-settlement neighborhood penal-settlement polis residential-district ruined-settlement
        settlement settlement-modern town urban vicus village""",
    "R": """causeway cultural-route path pilgrimage-route railroad road route street trade-route
        tunnel walkway""",
    "S": """abbey abbey-church acropolis agora agricultural-complex airport altar amphitheatre
        ancient-site aqueduct arch archaeological-site architecturalcomplex barracks basilica bath
        bridge brothel building burial-mound burial-site cairn castellum castle cathedral cemetery
        cenotaph ceramicproduction ceremonial-site ceremonial-structure church church-2 circus
        cistern citadel city-block city-gate city-wall dam defensive-wall earthwork estate farm
        findspot fort fort-2 fort-group fortification fortified-church fortlet forum fountain
        frontier-system-limes gateway gold-mine gymnasium hillfort historic-building house
        lighthouse lime-kiln macellum metalworking milestone military-base military-installation
        military-installation-or-camp-temporary mine mine-2 mission monastery monument mosque
        nuraghe odeon pagoda palace palace-complex palaestra palaistra plaza port portico postern
        prehistoric-site priory production pyramid quarry religious-center religious-complex
        religious-structure ruin sacred-site sanctuary shipshed shrine single-built-work site
        square stadion station statue stoa stupa synagogue taberna-shop tell temple temple-2
        theatre tomb tower-church tower-defensive tower-gate tower-mill tower-single tower-tomb
        tower-wall townhouse treasury tumulus university villa wall wall-2 ziggurat""",
    "T": """archipelago basin canyon cape cave cavern delta depression desert escarpment gorge
        headland highlands hill island island-group isthmus mountain mountain-range pass peninsula
        plain plateau point ridge rock-landform valley volcano""",
}
CLASS_OF_TYPE = {key: letter for letter, keys in _TYPES.items() for key in keys.split()}


def feature_classes(type_keys: Iterable[str]) -> list[str]:
    return sorted({CLASS_OF_TYPE[key] for key in type_keys if key in CLASS_OF_TYPE})
