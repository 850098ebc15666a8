kitrig_tests(reports kitrig_reports)
