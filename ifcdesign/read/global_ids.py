"""What a GlobalId looks like."""

import re

GLOBAL_ID = re.compile(r"[0-3][0-9A-Za-z_$]{21}")
