apiVersion: apps/v1
kind: Deployment
metadata:
  name: solver
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: solver }
  template:
    metadata:
      labels: { app.kubernetes.io/name: solver }
    spec:
      containers:
        - name: nint
          args: [serve, --role, solver]
          resources:
            requests: { cpu: '2', memory: 2Gi }
            limits: { cpu: '2', memory: 6Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: solver
spec:
  selector: { app.kubernetes.io/name: solver }
  ports:
    - { name: grpc, port: 50051 }
