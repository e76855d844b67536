import pytest

from prokop.analysis import map_geometry


def shapes(*rings):
    geometry = {"type": "MultiPolygon", "coordinates": [[ring] for ring in rings]}
    return {"features": [{"id": "North", "geometry": geometry}]}


def test_a_place_is_named_at_the_centre_of_its_largest_part():
    islet = [[80, 10], [80, 11], [81, 10], [80, 10]]
    triangle = [[90, 20], [90, 23], [90, 26], [93, 20], [90, 20]]
    frame = map_geometry.locate(shapes(islet, triangle))
    assert frame["centres"] == [["North", pytest.approx([91, 22])]]
    assert frame["lon"][0] < 80 < 93 < frame["lon"][1]
    assert frame["lat"][0] < 10 < 26 < frame["lat"][1]


@pytest.mark.parametrize("ring", [[], [[1, 1]] * 4, [[179, 0], [-179, 0], [179, 1], [179, 0]]])
def test_shapes_that_are_empty_or_wrap_round_the_globe_get_no_frame(ring):
    assert map_geometry.locate(shapes(ring)) is None
