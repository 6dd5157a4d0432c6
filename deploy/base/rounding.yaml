apiVersion: apps/v1
kind: Deployment
metadata:
  name: rounding
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: rounding }
  template:
    metadata:
      labels: { app.kubernetes.io/name: rounding }
    spec:
      containers:
        - name: nint
          args: [serve, --role, rounding]
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { cpu: '1', memory: 2Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: rounding
spec:
  # Headless: a solver then learns the address of every replica, and takes them in turn.
  clusterIP: None
  selector: { app.kubernetes.io/name: rounding }
  ports:
    - { name: grpc, port: 50051 }
