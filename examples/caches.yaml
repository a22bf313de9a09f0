apiVersion: example.com/v1
kind: Cache
metadata: {name: oslo}
spec:
  region: no
---
apiVersion: example.com/v1
kind: Cache
metadata: {name: rome}
spec:
  minReplicas: 5
