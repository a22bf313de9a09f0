apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: caches.example.com
spec:
  group: example.com
  scope: Namespaced
  names: {kind: Cache, plural: caches}
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          properties:
            spec:
              type: object
              properties:
                region: {type: string}
                minReplicas: {type: integer, default: 1}
                maxReplicas: {type: integer, default: 3}
              x-kubernetes-validations:
                - rule: self.minReplicas <= self.maxReplicas
                  messageExpression: "'this is more than maxReplicas, %d'.format([self.maxReplicas])"
                  fieldPath: .minReplicas
