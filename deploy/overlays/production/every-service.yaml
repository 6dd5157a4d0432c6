# Secrets come as files, which Kubernetes renews in place and the services read again.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    spec:
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app.kubernetes.io/component: service }
          matchLabelKeys: [app.kubernetes.io/name]
      containers:
        - name: nint
          volumeMounts:
            - { name: tls, mountPath: /etc/nint/tls, readOnly: true }
            - { name: tenants, mountPath: /etc/nint/tenants, readOnly: true }
            - { name: nats-password, mountPath: /etc/nint/nats, readOnly: true }
      volumes:
        - name: tls
          secret: { secretName: nint-tls }
        - name: tenants
          secret: { secretName: nint-tenants }
        - name: nats-password
          secret: { secretName: nats-password }
