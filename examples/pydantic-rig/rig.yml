name: booth 3
calibrated: '2021-03-04T05:06:07Z'
timeout: PT1M30.5S
operator: null
reward:
  kind: valve
  side: right
  open_ms: 12.5
pins:
- 2
- 3
