executable('plan-bench', 'plan-bench.c', dependencies: [test_support, core_plan, core_formats])
