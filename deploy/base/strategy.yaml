apiVersion: apps/v1
kind: Deployment
metadata:
  name: strategy
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: strategy }
  template:
    metadata:
      labels: { app.kubernetes.io/name: strategy }
    spec:
      containers:
        - name: nint
          args: [serve, --role, strategy]
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { cpu: '1', memory: 4Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: strategy
spec:
  selector: { app.kubernetes.io/name: strategy }
  ports:
    - { name: grpc, port: 50051 }
