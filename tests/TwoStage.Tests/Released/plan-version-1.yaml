# A plan of version 1, with every key of a survival plan. It must open, with the same meaning, in every release.
version: 1
accrual: 20
follow-up: 10
dropout: {at: 12, surviving: 0.9}
arms:
  new:
    probability: 2/3
    survival: &first {median: 8, shape: 2}
    classes:
      complete:
        share: 0.5
        at: 4
        options:
          keep: {probability: 0.6, survival: {rate: 0.05}}
          stop: {survival: {breaks: [2], rates: [0.2, 0.1]}}
      partial: {share: 0.25, at: {median: 3}, survival: {median: 6}}
  old:
    survival: {<<: *first, median: 5}
