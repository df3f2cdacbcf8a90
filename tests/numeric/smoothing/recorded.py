"""R's results, as `record_r.R` wrote them."""

import json
from pathlib import Path

R = json.loads(Path(__file__).with_name("r_values.json").read_text(encoding="utf-8"))
