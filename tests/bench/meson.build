executable('plan-bench', 'plan-bench.c', dependencies: [test_support, core_plan, core_formats])
executable('window-bench', 'window-bench.c', dependencies: ui_driver)
executable('drive-bench', 'drive-bench.c', dependencies: [ui_driver, core_robot, test_robot])
executable('review-bench', 'review-bench.c', dependencies: [test_support, core_formats])
