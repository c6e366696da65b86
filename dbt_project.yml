name: vaxlink
version: "0.1.0"
profile: vaxlink
analysis-paths: [analysis]
test-paths: [tests/dbt]
flags:
  send_anonymous_usage_stats: false
vars:
  demo_people: 200000
  demo_seed: 1
