sectord_tests(layout_tests sectord_core sectord_reference ${RAPIDCHECK_LIBRARY})
