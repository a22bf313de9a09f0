kind: Service
metadata: {name: web}
spec:
  ports:
    - port: 80
---
kind: Deployment
metadata: {name: web}
spec:
  replicas: 2  # one a zone
  containers:
    - name: app
      image: web:1.4
    - name: proxy
      image: proxy:2.0
