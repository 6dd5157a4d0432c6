apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: nats
spec:
  template:
    spec:
      # So that the second container can signal the first.
      shareProcessNamespace: true
      affinity:
        podAntiAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            - topologyKey: kubernetes.io/hostname
              labelSelector:
                matchLabels: { app.kubernetes.io/name: nats }
      containers:
        - name: nats
          env:
            # A variable can use only those before it.
            - name: POD_NAME
            - { name: ROUTE_ADDRESS, value: '$(POD_NAME).nats:6222' }
            - name: PASSWORD
              valueFrom:
                secretKeyRef: { name: nats-password, key: password }
            # NATS parses a variable's value, and would stumble over one that begins with a digit.
            - { name: QUOTED_PASSWORD, value: '"$(PASSWORD)"' }
          volumeMounts:
            - { name: tls, mountPath: /etc/nats/tls, readOnly: true }
            - { name: run, mountPath: /run/nats }
        - name: renew-certificate
          image: nats:2.15.1-alpine
          command:
            - sh
            - -c
            - |
              seen=`cat /etc/nats/tls/* | cksum`
              while sleep 30; do
                now=`cat /etc/nats/tls/* | cksum`
                [ "$now" = "$seen" ] || { kill -HUP `cat /run/nats/pid` && seen=$now; }
              done
          resources:
            requests: { cpu: 10m, memory: 16Mi }
            limits: { cpu: 100m, memory: 32Mi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tls, mountPath: /etc/nats/tls, readOnly: true }
            - { name: run, mountPath: /run/nats }
      volumes:
        - name: tls
          secret: { secretName: nats-tls }
        - { name: run, emptyDir: {} }
