"""An invented Pleiades locations dump whose size lies in a few long geometries, side by side."""

import csv
import gzip
import json
import random


def write_dump(folder, *, roads, vertices, points):
    chance = random.Random(0)
    with (folder / "places.csv").open("w") as file:
        file.write("id,currentVersion,path,title\n")
        file.writelines(f"{n},1,/places/{n},Place {n}\n" for n in range(100_000, 100_000 + roads))

    def position():
        return [round(chance.uniform(10, 11), 7), round(chance.uniform(40, 41), 7)]

    with gzip.open(folder / "locations.csv.gz", "wt", compresslevel=6, newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["id", "currentVersion", "path", "pid", "title", "geometry"])
        for number in range(roads + points):
            place = 100_000 + number % roads
            geometry = (
                {"type": "LineString", "coordinates": [position() for _ in range(vertices)]}
                if number < roads
                else {"type": "Point", "coordinates": position()}
            )
            path = f"/places/{place}/at-{number}"
            writer.writerow([f"at-{number}", 1, path, place, "Course", json.dumps(geometry)])
    return [folder / "places.csv", folder / "locations.csv.gz"]
