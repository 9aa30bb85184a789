"""find_events.py FILE: prints MNE's events in the low 16 bits of a BDF file's Status channel as JSON."""

import json
import sys

import mne

raw = mne.io.read_raw_bdf(sys.argv[1], verbose="ERROR")
events = mne.find_events(raw, consecutive=True, shortest_event=1, mask=0xFFFF, verbose="ERROR")
print(json.dumps(events.tolist()))
