from scheduler.engine.spacing.or_tools import load_libraries as load_libraries
