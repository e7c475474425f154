import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { kindOfAddress } from '../../../functions/platform/outbound/addresses.ts';
import { type AddressPolicy, findUrlProblem, guardedLookup } from '../../../functions/platform/outbound/index.ts';
import { seeded } from '../../support/seeds.ts';

// Nothing here opens a socket.

const STRICT = { loopback: false, private: false };
const LAX = { loopback: true, private: true };

describe('kinds of address', () => {
  it.each([
    ['public', '8.8.8.8 172.32.0.1 100.128.0.1 169.255.0.1 2606:4700::1111 ::ffff:8.8.8.8 64:ff9b::808:808'],
    ['loopback', '127.0.0.1 127.255.0.9 ::1 0:0:0:0:0:0:0:1 ::ffff:127.0.0.1 ::ffff:7f00:1'],
    ['private', '10.0.0.1 172.31.255.255 192.168.1.1 100.64.0.1 fd12::1 ::ffff:10.0.0.1 64:ff9b::a00:1'],
    ['forbidden', '169.254.169.254 169.254.170.2 fe80::1 FEBF::1 fe80::1%eth0 fd00:ec2::254 100.100.100.200'],
    ['forbidden', '::ffff:169.254.169.254 ::ffff:a9fe:a9fe ::a9fe:a9fe 64:ff9b::a9fe:a9fe 2002:a9fe:a9fe::'],
    ['forbidden', '0.0.0.0 :: ::ffff:0.0.0.0 224.0.0.1 255.255.255.255 ff02::1 0251.254.0.1 example.com'],
  ])('%s: %s', (kind, addresses) => {
    for (const address of addresses.split(' ')) expect(kindOfAddress(address), address).toBe(kind);
  });

  it('judges a wrapped IPv4 address as the address itself', () => {
    const sameKind = fc.property(fc.ipV4(), fc.constantFrom('::ffff:', '64:ff9b::'), (address, wrapper) => {
      expect(kindOfAddress(wrapper + address)).toBe(kindOfAddress(address));
    });
    fc.assert(sameKind, seeded(500));
  });
});

describe('a URL', () => {
  it.each([
    '169.254.169.254',
    '169.254.169.254.',
    '2852039166',
    '0xa9fea9fe',
    '0251.0376.0251.0376',
    '169.254.43518',
    '%31%36%39.254.169.254',
    '①⑥⑨.254.169.254',
    'example.com@169.254.169.254',
    '[::ffff:169.254.169.254]',
    '[fd00:ec2:0::254]',
    '0',
  ])('with the host %s is refused under any policy', (host) => {
    expect(findUrlProblem(`http://${host}/`, LAX)).toContain('never calls');
  });

  it('names the setting that would allow it', () => {
    expect(findUrlProblem('http://127.1:8081', STRICT)).toContain('outbound.allow.loopback');
    expect(findUrlProblem('https://10.1.2.3', { ...LAX, private: false })).toContain('outbound.allow.private');
    expect(findUrlProblem('http://[::1]:8081', LAX)).toBeUndefined();
  });

  it.each(['file:///etc/hosts', 'example.com', 'http://', ''])('is not %j', (text) => {
    expect(findUrlProblem(text, LAX)).toBe('must be an http or https URL');
  });
});

describe('a host name', () => {
  const lookUp = (policy: AddressPolicy, addresses: string[], all = true) =>
    new Promise((resolve) =>
      guardedLookup(policy, async () => addresses)('host.test', { all }, (error, found) => resolve(error ?? found)),
    );

  it('is refused for good when it has only addresses that may not be dialled', async () => {
    expect(await lookUp(LAX, ['169.254.169.254', 'fe80::1'])).toMatchObject({ failure: 'address', retryable: false });
    expect(await lookUp(STRICT, ['10.0.0.1'])).toMatchObject({ failure: 'address', retryable: false });
  });

  it('gives the socket only the addresses that may be', async () => {
    const mixed = ['169.254.169.254', '10.0.0.1', '203.0.113.9'];
    expect(await lookUp(STRICT, mixed)).toEqual([{ address: '203.0.113.9', family: 4 }]);
    expect(await lookUp(LAX, mixed, false)).toBe('10.0.0.1');
  });
});
