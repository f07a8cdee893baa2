# Two options for the made-up Sound. docs/your-own-stock.md says how to make the fit that they need.
fit: {file: fit/result.json}
seed: 1
options:
  - name: 5.25 inches
    changes: [{sex: male, min_width_mm: 133.35}]
  - name: a quarter fewer females
    changes: [{sex: female}]
    solve: {vary: close_early_days, quantity: female_catch_lb, change_percent: -25}
