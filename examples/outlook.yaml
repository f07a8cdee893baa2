# bluecrab run season-outlook examples/outlook.yaml --out outlook
survey: {file: made-up-survey.csv}
seed: 1
options:
  - name: two weeks later
    changes: [{delay_opening_days: 14}]
  - name: fewer bushels
    effective_from: 07-01
    changes: [{fleet: Maryland, sex: female, bushel_limit_multiplier: 0.8}]
  - name: 5.25 inches
    changes: [{sex: male, shell: hard, min_width_mm: 133.35}]
