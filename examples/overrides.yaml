replicas: 5
env:
  - name: MODE
    value: live
