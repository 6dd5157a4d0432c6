apiVersion: v1
kind: Namespace
metadata:
  name: nint
  labels:
    pod-security.kubernetes.io/enforce: restricted
