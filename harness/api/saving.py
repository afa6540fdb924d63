from harness.api.execution import report_if_wanted as report_if_wanted
from harness.results.folder import writing as writing
