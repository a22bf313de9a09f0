//! Requests for an `http:` URL in the form that a proxy forwards: `GET http://host/path`.
//!
//! ureq would ask for a tunnel, which most proxies grant only to port 443. So the request is made to the
//! proxy itself, for the path `/http://host/path`, and this transport drops the first slash.

use ureq::Error;
use ureq::unversioned::transport::{Buffers, ConnectionDetails, Connector, NextTimeout, Transport};

const START: &[u8] = b"GET /";

#[derive(Debug)]
pub struct ForwardingConnector;

impl<T: Transport> Connector<T> for ForwardingConnector {
    type Out = ForwardingTransport<T>;

    fn connect(&self, _: &ConnectionDetails, chained: Option<T>) -> Result<Option<Self::Out>, Error> {
        Ok(chained.map(ForwardingTransport))
    }
}

#[derive(Debug)]
pub struct ForwardingTransport<T>(T);

impl<T: Transport> Transport for ForwardingTransport<T> {
    fn buffers(&mut self) -> &mut dyn Buffers {
        self.0.buffers()
    }

    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> Result<(), Error> {
        let output = &mut self.0.buffers().output()[..amount];
        if !output.starts_with(START) {
            return self.0.transmit_output(amount, timeout);
        }
        output.copy_within(START.len().., START.len() - 1);
        self.0.transmit_output(amount - 1, timeout)
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, Error> {
        self.0.await_input(timeout)
    }

    fn is_open(&mut self) -> bool {
        self.0.is_open()
    }

    fn is_tls(&self) -> bool {
        self.0.is_tls()
    }
}
