"""Print the seconds that HiGHS takes on an LP file, and its optimum: program_by_highs.py FILE."""

import sys
import time

import highspy

solver = highspy.Highs()
solver.setOptionValue("output_flag", False)
solver.readModel(sys.argv[1])

started = time.perf_counter()
solver.run()
print(time.perf_counter() - started, solver.getInfo().objective_function_value)
