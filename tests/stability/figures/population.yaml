engine_version: '1'
request:
  seed: 1
  males: 300
  females: 300
  replicates: 3
  scenarios:
  - {name: today's rules}
  - name: 5.5-inch males
    changes:
    - {sex: male, shell: hard, min_width_mm: 139.7}
figures:
  interval_level: 0.95
  summary (rows): 36.0
  summary.mean of sperm_per_female: 573351400.0
  summary.standard_error: 9143256.0
  summary.p05: 182582000.0
  summary.p50: 193488200.0
  summary.p95: 209812500.0
  summary.mean of sperm_per_female_sd: 348213400.0
  summary.mean of matured_females: 72.0
  summary.mean of unmated_females: 0.0
  summary.mean of males_mated: 38.66667
  summary.mean of mature_female_width_mm: 162.1717
  summary.mean of eggs_per_female: 5889071.0
  summary.mean of eggs: 424142300.0
  summary.mean of sperm_per_egg: 97.38423
  summary.mean of catch_males: 58.16667
  summary.mean of catch_females: 28.66667
  summary.mean of catch_lb: 37.0036
  summary.mean of natural_deaths: 471.3333
  summary.mean of survivors: 41.83333
  summary.mean of operational_sex_ratio: 26.82365
  summary.mean of mature_sex_ratio: 1.118125
  summary.mean of mates_per_male: 0.24
  summary.mean of sperm_per_male: 2167311000.0
  differences (rows): 18.0
  differences.mean of sperm_per_female: 19732280.0
  differences.standard_error: 4376918.0
  differences.low: 18846340.0
  differences.high: 18818370.0
  differences.mean of sperm_per_female_sd: 21541400.0
  differences.mean of matured_females: 0.0
  differences.mean of unmated_females: 0.0
  differences.mean of males_mated: 2.0
  differences.mean of mature_female_width_mm: 0.0
  differences.mean of eggs_per_female: 0.0
  differences.mean of eggs: 0.0
  differences.mean of sperm_per_egg: 3.38368
  differences.mean of catch_males: 6.333333
  differences.mean of catch_females: 0.0
  differences.mean of catch_lb: 0.3336277
  differences.mean of natural_deaths: 4.0
  differences.mean of survivors: 2.333333
  differences.mean of operational_sex_ratio: 2.226321
  differences.mean of mature_sex_ratio: 0.12125
  differences.mean of mates_per_male: 0.0
  differences.mean of sperm_per_male: 2060874.0
  daily (rows): 1460.0
  daily.males: 120.4329
  daily.females: 126.7438
  daily.mature_females: 12.01963
  daily.catch_males: 0.07968037
  daily.catch_females: 0.03926941
  daily.males_sd: 4.807052
  daily.females_sd: 5.269766
  daily.mature_females_sd: 2.025088
  daily.catch_males_sd: 0.1175958
  daily.catch_females_sd: 0.05989578
  widths (rows): 96.0
  widths.crabs: 118.3264
  widths.mean_width_mm: 108.8441
  width_classes (rows): 1482.0
  width_classes.min_width_mm: 128.8934
  width_classes.max_width_mm: 138.8934
  width_classes.crabs: 7.664867
  catch (rows): 8.0
  catch.year: 2025.5
  catch.catch_crabs: 21.70833
  catch.catch_crabs_sd: 2.663217
  catch.catch_lb: 9.250901
