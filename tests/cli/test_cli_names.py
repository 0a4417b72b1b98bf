from pathlib import Path


def test_a_mistyped_name_is_answered_with_the_close_one(cli):
    Path("map.txt").write_text("Deadhorse,Chicago O'hare Intl\n")
    Path("places.csv").write_text("id,r,theta\nDeadhorse,1,0\nChicago O'hare Intl,1,1\n")
    route = "route map.txt --delimiter , --coordinates places.csv --target Deadhorse --source"
    assert cli(route, "Chicago O'Hare").error.endswith("""Did you mean "Chicago O'hare Intl"?""")
    assert cli(route, "Zurich").error.endswith('Intl"')
