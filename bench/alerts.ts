// Causes the case of every alert under real Prometheus, which must be on the PATH.
//   npm run alerts
import { runAlerts, runAsCommand } from '@nint/e2e';

runAsCommand(runAlerts);
