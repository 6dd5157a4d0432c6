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
          env:
            - { name: NINT_HTTP_LISTEN, value: '0.0.0.0:8080' }
          ports:
            - { name: http, containerPort: 8080 }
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
    - { name: http, port: 8080 }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: intake
  # A controller must let large uploads and long waits pass. These say so to NGINX.
  annotations:
    nginx.ingress.kubernetes.io/proxy-body-size: 128m
    nginx.ingress.kubernetes.io/proxy-request-buffering: 'off'
    nginx.ingress.kubernetes.io/proxy-read-timeout: '3600'
spec:
  rules:
    - host: nint.localhost
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service: { name: intake, port: { name: http } }
