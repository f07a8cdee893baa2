engine_version: '1'
request: {seed: 1, crabs: 1000, replicates: 4}
figures:
  year: 2020.0
  interval_level: 0.9
  target_females_millions: 196.0
  threshold_females_millions: 72.5
  target_exploitation: 0.255
  threshold_exploitation: 0.34
  female_exploitation_asked: 0.2033333
  female_exploitation_reached: 0.2036697
  summary (rows): 4.0
  summary.catch_lb: 48330510.0
  summary.catch_change_percent: 2.19281
  summary.adult_females_millions: 140.5735
  summary.females_change_percent: 1.690141
  summary.probability_below_threshold: 0.06219006
  summary.female_exploitation: 0.1973624
  outlook (rows): 4.0
  outlook.adult_females_millions: 140.5735
  outlook.low: 69.23316
  outlook.high: 285.4254
  outlook.change_percent: 1.690141
  outlook.change_low: 0.7489659
  outlook.change_high: 2.907469
  outlook.change_standard_error: 0.5172715
  outlook.probability_below_threshold: 0.06219006
  outlook.probability_low: 0.0590349
  outlook.probability_high: 0.06561342
  outlook.probability_above_target: 0.2201339
  outlook.female_exploitation: 0.1973624
  outlook.female_exploitation_low: 0.1941375
  outlook.female_exploitation_high: 0.2005872
  outlook.male_exploitation: 0.1725275
  outlook.male_exploitation_low: 0.1573064
  outlook.male_exploitation_high: 0.1877486
  catch (rows): 24.0
  catch.catch_lb: 8055086.0
  catch.low: 5156778.0
  catch.high: 12582420.0
  catch.catch_bushels: 201377.1
  catch.bushels_low: 128919.5
  catch.bushels_high: 314560.6
  catch.change_percent: 2.098591
  catch.change_low: 4.078377
  catch.change_high: 1.288057
  catch_by_fleet (rows): 12.0
  catch_by_fleet.catch_lb: 16110170.0
  catch_by_fleet.low: 10324940.0
  catch_by_fleet.high: 25136970.0
  catch_by_fleet.catch_bushels: 402754.3
  catch_by_fleet.bushels_low: 258123.5
  catch_by_fleet.bushels_high: 628424.1
  catch_by_fleet.change_percent: 2.310147
  catch_by_fleet.change_low: 3.896156
  catch_by_fleet.change_high: 0.9663767
  catch_by_option (rows): 4.0
  catch_by_option.catch_lb: 48330510.0
  catch_by_option.low: 30977840.0
  catch_by_option.high: 75403530.0
  catch_by_option.catch_bushels: 1208263.0
  catch_by_option.bushels_low: 774446.1
  catch_by_option.bushels_high: 1885088.0
  catch_by_option.change_percent: 2.19281
  catch_by_option.change_low: 3.044919
  catch_by_option.change_high: 1.3407
  catch_by_month (rows): 288.0
  catch_by_month.month: 6.5
  catch_by_month.catch_lb: 671257.1
  catch_by_month.daily_fishing_mortality: 0.0009366587
  calendar (rows): 96.0
  calendar.min_width_mm: 99.37692
  calendar.relative_effort: 0.990625
  calendar.mature: 1.0
  survey (rows): 31.0
  survey.year: 2005.0
  survey.adult_females_millions: 126.371
  survey.juveniles_millions: 253.6452
  survey.female_exploitation: 0.3056667
