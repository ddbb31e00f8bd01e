// node-mavlink as the other end of a loopback link. Usage: peer.js PORT PASSPHRASE
// It prints its port, and then a line for each frame that it decodes. It sends a frame for each line
// of standard input. A line is "1|2|signed ID SYSTEM COMPONENT SEQUENCE FIELD=VALUE…".
const mav = require('node-mavlink');

const classes = {...mav.minimal.REGISTRY, ...mav.common.REGISTRY, ...mav.ardupilotmega.REGISTRY};
const key = mav.MavLinkPacketSignature.key(process.argv[3]);
const socket = require('dgram').createSocket('udp4');
const splitter = new mav.MavLinkPacketSplitter({}, {onCrcError: () => console.log('bad checksum')});
let time = Date.now();

function kindOf(packet) {
  if (packet.protocol instanceof mav.MavLinkProtocolV1) return '1';
  if (!packet.signature) return '2';
  return packet.signature.matches(key) ? 'signed' : 'forged';
}

function describe(packet) {
  const {msgid, sysid, compid, seq} = packet.header;
  const message = packet.protocol.data(packet.payload, classes[msgid]);
  const fields = classes[msgid].FIELDS.map(field => `${field.source}=${message[field.name]}`);
  return [kindOf(packet), msgid, sysid, compid, seq, ...fields].join(' ');
}

function readValue(field, text) {
  if (field.type === 'char[]') return text;
  if (field.type.endsWith('[]')) return text.split(',').map(Number);
  return field.type === 'uint64_t' ? BigInt(text) : Number(text);
}

function encode(line) {
  const [kind, id, system, component, sequence, ...pairs] = line.split(' ');
  const message = new classes[id]();
  for (const [name, text] of pairs.map(pair => pair.split('='))) {
    const field = classes[id].FIELDS.find(each => each.source === name);
    message[field.name] = readValue(field, text);
  }
  const protocol = kind === '1' ? new mav.MavLinkProtocolV1(+system, +component)
                                : new mav.MavLinkProtocolV2(+system, +component, +(kind === 'signed'));
  const frame = protocol.serialize(message, +sequence);
  return kind === 'signed' ? protocol.sign(frame, 3, key, time++) : frame;
}

splitter.pipe(new mav.MavLinkPacketParser()).on('data', packet => console.log(describe(packet)));
socket.on('message', bytes => splitter.write(bytes));
socket.bind(0, '127.0.0.1', () => {
  console.log(String(socket.address().port));
  require('readline').createInterface({input: process.stdin})
      .on('line', line => socket.send(encode(line), +process.argv[2], '127.0.0.1'))
      .on('close', () => process.exit(0));
});
