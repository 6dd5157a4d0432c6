// Applies both overlays to a control plane on loopback. It needs etcd, kube-apiserver, kube-controller-manager and
// kubectl on the PATH.
//   npm run cluster
import { runAsCommand, runCluster } from '@nint/e2e';

runAsCommand(runCluster);
