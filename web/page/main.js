// Starts the page.
import { connect } from "./core/daemon.js";
import { route } from "./core/router.js";
import { watchAlerts } from "./parts/alerts.js";
import { watchReceiver } from "./parts/receiver.js";
import { beaconView } from "./views/beacon.js";
import { beaconsView } from "./views/beacons.js";
import { burstView } from "./views/burst.js";
import { liveView } from "./views/live.js";
import { logView } from "./views/log.js";
import { messageView } from "./views/message.js";
import { signInView } from "./views/sign-in.js";

watchReceiver();
watchAlerts();
route({
  "": { view: liveView, tab: "" },
  "beacons": { view: beaconsView, tab: "beacons" },
  "beacon": { view: beaconView, tab: "beacons" },
  "log": { view: logView("log"), tab: "log" },
  "homers": { view: logView("homers"), tab: "log" },
  "incidents": { view: logView("incidents"), tab: "log" },
  "burst": { view: burstView, tab: "log" },
  "message": { view: messageView, tab: "message" },
  "sign-in": { view: signInView },
});
connect();
