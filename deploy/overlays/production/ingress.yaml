# Put your own host in both places. The intake speaks TLS, which each controller must be told in its own way: by the
# Service's appProtocol, or by an annotation such as this one.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: intake
  annotations:
    nginx.ingress.kubernetes.io/backend-protocol: HTTPS
spec:
  tls:
    - { hosts: [nint.example.com], secretName: nint-ingress-tls }
  rules:
    - host: nint.example.com
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service: { name: intake, port: { name: http } }
