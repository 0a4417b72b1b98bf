"""Latitudes and longitudes, in degrees, on a flat map with north at the top."""

import numpy as np

from .._support.arrays import Floats

_EARTH_KM = 6371.0
#: Within this many kilometres of a map's middle, its scale is true to 5% in every direction.
_REGION_KM = 3400


def around_the_middle(places: Floats) -> Floats:
    """Kilometres east and north, with each place at its true distance from the median one."""
    lat, lon = np.radians(places).T
    # Taken in space, where neither the date line nor a pole splits the places.
    vectors = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    x, y, z = np.median(vectors, axis=0)
    lat0, turn = np.arctan2(z, np.hypot(x, y)), lon - np.arctan2(y, x)
    east = np.cos(lat) * np.sin(turn)
    north = np.cos(lat0) * np.sin(lat) - np.sin(lat0) * np.cos(lat) * np.cos(turn)
    up = np.sin(lat0) * np.sin(lat) + np.cos(lat0) * np.cos(lat) * np.cos(turn)
    km, bearing = _EARTH_KM * np.arctan2(np.hypot(east, north), up), np.arctan2(north, east)
    return np.column_stack([km * np.cos(bearing), km * np.sin(bearing)])


def is_regional(points: Floats) -> bool:
    """Whether one scale bar holds for all these points of `around_the_middle`."""
    return bool(np.hypot(*points.T).max() <= _REGION_KM)


def world_map(places: Floats) -> Floats:
    """Longitude and latitude as they are, cut at the date line unless the places cross it."""
    lat, lon = places.T
    pacific = np.mod(lon, 360)
    return np.column_stack([pacific if np.ptp(pacific) < 0.75 * np.ptp(lon) else lon, lat])
