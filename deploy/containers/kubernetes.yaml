# First push the image where your cluster can pull it, put its name in the two `image` lines, and make
# the secrets. Name also the hosts by which clients outside the cluster reach the service.
#
#   deploy/make-secrets secrets qclift localhost
#   kubectl create secret generic qclift-coordinator --from-file=secrets/coordinator
#   kubectl create secret generic qclift-worker --from-file=secrets/worker
apiVersion: v1
kind: Service
metadata: {name: qclift}
spec:
  selector: {app: qclift-coordinator}
  ports:
    - {name: grpc, port: 7420}
    - {name: https, port: 7421}
---
apiVersion: apps/v1
kind: StatefulSet
metadata: {name: qclift-coordinator}
spec:
  serviceName: qclift
  replicas: 1
  selector: {matchLabels: {app: qclift-coordinator}}
  template:
    metadata: {labels: {app: qclift-coordinator}}
    spec:
      enableServiceLinks: false
      securityContext: {runAsNonRoot: true, fsGroup: 1000}
      containers:
        - name: coordinator
          image: qclift
          args: [serve, "--listen=0.0.0.0:7420", "--http=0.0.0.0:7421", --tokens=/secret/tokens,
                 --tls-cert=/secret/cert.pem, --tls-key=/secret/key.pem]
          readinessProbe: {tcpSocket: {port: 7420}}
          resources: {requests: {cpu: 1, memory: 512Mi}}
          volumeMounts:
            - {name: store, mountPath: /data}
            - {name: secret, mountPath: /secret, readOnly: true}
      volumes:
        - {name: secret, secret: {secretName: qclift-coordinator}}
  volumeClaimTemplates:
    - metadata: {name: store}
      spec: {accessModes: [ReadWriteOnce], resources: {requests: {storage: 2Gi}}}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: qclift-worker}
spec:
  replicas: 4
  selector: {matchLabels: {app: qclift-worker}}
  template:
    metadata: {labels: {app: qclift-worker}}
    spec:
      securityContext: {runAsNonRoot: true}
      containers:
        - name: worker
          image: qclift
          args: [worker, "--server=qclift:7420", --threads=2, --tls-ca=/secret/cert.pem,
                 --token-file=/secret/work-token]
          resources: {requests: {cpu: 2, memory: 512Mi}}
          volumeMounts:
            - {name: secret, mountPath: /secret, readOnly: true}
      volumes:
        - {name: secret, secret: {secretName: qclift-worker}}
