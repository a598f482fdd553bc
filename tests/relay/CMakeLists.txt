# A program of its own, because it leaves the machine's network.
set(test_properties ${takes_turns})
sectord_tests(relay_tests sectord_harness)
add_dependencies(relay_tests sectord)
