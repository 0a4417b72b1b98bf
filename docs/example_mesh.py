"""Makes up a small community mesh, and writes it as Freifunk's maps do.

    python docs/example_mesh.py FOLDER

The folder gets meshviewer.json, with names, places, gateways and link qualities; yes.txt, with five
routers whose operators have agreed; and no.txt, with two that refuse.
"""

import itertools
import json
import math
import random
import sys
from pathlib import Path

#: Each district's middle, in kilometres east and north of the town's, and its number of routers.
DISTRICTS = {
    "market": (0.0, 0.0, 30),
    "harbour": (-1.6, -0.9, 22),
    "station": (1.5, 0.4, 22),
    "campus": (0.3, 1.6, 18),
    "orchard": (-1.7, 1.1, 14),
    "quarry": (1.4, -1.4, 14),
}
#: Radio links between the districts' roofs.
BACKBONE = [
    *(("market", name) for name in ("harbour", "station", "campus")),
    ("harbour", "orchard"),
    ("campus", "orchard"),
    ("station", "quarry"),
]
GATEWAYS = ("market-roof", "harbour-roof", "station-roof")
AGREED = ("campus-roof", "market-2", "harbour-3", "station-7", "orchard-4")
REFUSERS = ("campus-6", "quarry-5")
#: The town does not exist, so it lies in the North Sea.
LATITUDE, LONGITUDE, KM_PER_DEGREE = 55.0, 4.0, 111.2


def mesh(chance: random.Random) -> dict:
    places, links = {}, [(f"{one}-roof", f"{other}-roof", 0.95) for one, other in BACKBONE]
    for district, (east, north, size) in DISTRICTS.items():
        own = {f"{district}-roof": (east, north)}
        for number in range(1, size):
            angle, reach = 2 * math.pi * chance.random(), 0.15 + 0.6 * chance.random()
            here = (east + reach * math.cos(angle), north + reach * math.sin(angle))
            # A new router sees the roof or the nearest router, and often the next nearest too.
            nearest = sorted(own, key=lambda name: math.dist(own[name], here))
            first = f"{district}-roof" if chance.random() < 0.6 else nearest[0]
            for other in dict.fromkeys([first, *nearest[1 : 1 + (chance.random() < 0.5)]]):
                links.append((f"{district}-{number}", other, 1 - math.dist(own[other], here) / 2))
            own[f"{district}-{number}"] = here
        places |= own
    ids = dict(zip(places, (f"{k:012x}" for k in itertools.count(0x020000000001)), strict=False))
    return {
        "nodes": [
            {
                "node_id": ids[name],
                "hostname": name,
                "is_online": True,
                "is_gateway": name in GATEWAYS,
                "location": location(*place),
            }
            for name, place in places.items()
        ],
        "links": [
            {
                "type": "wifi",
                "source": ids[one],
                "target": ids[other],
                "source_tq": round(quality - 0.15 * chance.random(), 2),
                "target_tq": round(quality - 0.15 * chance.random(), 2),
            }
            for one, other, quality in links
        ],
    }


def location(east: float, north: float) -> dict[str, float]:
    along_the_parallel = KM_PER_DEGREE * math.cos(math.radians(LATITUDE))
    return {
        "latitude": round(LATITUDE + north / KM_PER_DEGREE, 5),
        "longitude": round(LONGITUDE + east / along_the_parallel, 5),
    }


def write(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "meshviewer.json").write_text(json.dumps(mesh(random.Random(1)), indent=1))
    (folder / "yes.txt").write_text("\n".join(AGREED) + "\n")
    (folder / "no.txt").write_text("\n".join(REFUSERS) + "\n")


if __name__ == "__main__":
    write(Path(sys.argv[1] if len(sys.argv) > 1 else "example"))
