apiVersion: apps/v1
kind: Deployment
metadata:
  name: intake
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: intake }
  template:
    metadata:
      labels: { app.kubernetes.io/name: intake }
    spec:
      containers:
        - name: nint
          args: [serve, --role, intake]
          resources:
            requests: { cpu: 500m, memory: 1Gi }
            limits: { cpu: '2', memory: 4Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: intake
spec:
  selector: { app.kubernetes.io/name: intake }
  ports:
    - { name: grpc, port: 50051 }
