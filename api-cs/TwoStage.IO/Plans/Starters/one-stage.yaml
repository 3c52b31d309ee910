# Nobody is randomized again, and the outcome is survival.
# The numbers are examples: replace them with your own, with all times in one unit.
version: 1
accrual: 24                # Patients enter evenly over this long,
follow-up: 18              # and the analysis comes this long after the last has entered.
dropout: {at: 12, surviving: 0.95}    # 95% are still followed at 12.

# A law is {median: 12}, {rate: 0.06} or {at: 12, surviving: 0.5}. Add shape: 1.5 for a Weibull law,
# or give {breaks: [6], rates: [0.1, 0.03]} for a hazard that changes.
arms:
  control:
    survival: {median: 12}
  drug:                    # Add probability: 2/3 for twice as many patients on this arm.
    survival: {median: 18}
