invoice: 1041 # the last one sent
date: 2026-03-02
bill-to:
  given: Ada
  family: Okafor
  address: |
    17 Quay Street
    Flat 3
