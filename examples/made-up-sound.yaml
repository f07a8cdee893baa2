# A made-up stock, with made-up figures. docs/your-own-stock.md explains each part.
stock:
  name: Made-up Sound
  temperature: {monthly_c: [10, 11, 14, 19, 23, 27, 29, 29, 26, 21, 16, 12]}
  recruitment_months: [8, 9, 10, 11]
  spawning: {opens: 04-15, closes: 09-15}
  baseline:
    fleets:
      - {name: pots, effort_by_month: [0, 0, 4, 8, 12, 16, 17, 16, 13, 9, 5, 0]}
    rules:
      - {fleet: pots, sex: male, shell: hard, opens: 03-01, closes: 11-30, min_width_mm: 127}
      - {fleet: pots, sex: female, shell: hard, opens: 03-01, closes: 11-30, mature: true}
observations: {file: made-up-indices.csv}
landings: {file: made-up-landings.csv}
facts:
  total_mortality: {median: 2.3, log_sd: 0.1}
seed: 1
