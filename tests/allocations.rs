//! A planned read allocates nothing, and neither does rubbish. Its own program: it counts allocations.

use std::io::{Read, Write};
use std::net::TcpListener;
use std::time::Duration;

use regbook::Settings;
use regbook_maps::ezt_570s::{Ezt570s, Loops};
use regbook_sim::{Map, Simulator};

#[test]
fn planning_polling_and_refreshing_allocate_nothing() {
    let simulator =
        Simulator::new(&Map::from_sources("ezt_570s.yaml", regbook_maps::SOURCES).unwrap());
    for address in ["tcp://127.0.0.1:0", "rtu+tcp://127.0.0.1:0"] {
        let server = simulator.listen(address).unwrap();
        let chamber =
            Ezt570s::connect_with(server.address(), 1, Settings::new().pace(Duration::ZERO))
                .unwrap();
        let mut state = chamber.snapshot().unwrap();
        let counted = allocation_counter::measure(|| {
            let mut plan = chamber
                .plan((
                    chamber.loops(Loops::N5).setpoint(),
                    chamber.program().name(),
                    chamber.online(),
                ))
                .unwrap();
            for _ in 0..10 {
                assert!(plan.read().unwrap().2);
                chamber.refresh(&mut state).unwrap();
            }
        });
        assert_eq!(counted.count_total, 0);
    }
}

#[test]
fn a_socket_that_streams_rubbish_costs_no_memory() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("rtu+tcp://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        let mut socket = listener.accept().unwrap().0;
        socket.read_exact(&mut [0; 8]).unwrap();
        while socket.write_all(&[1, 3, 0xFA, 7].repeat(256)).is_ok() {}
    });
    let chamber = Ezt570s::connect_with(
        &address,
        1,
        Settings::new().timeout(Duration::from_millis(300)).retries(0),
    )
    .unwrap();
    assert_eq!(
        allocation_counter::measure(|| assert!(chamber.online().read().is_err())).bytes_total,
        0
    );
}

#[test]
fn loading_a_map_again_and_using_it_leaves_no_more_memory_behind() {
    let use_maps = || {
        let map = Map::load("compat/1/kiln.yaml").unwrap();
        let driver = regbook_model::Driver::new(&map, Simulator::new(&map).fake_clock_bus(), 1);
        driver.write("zones.1.setpoint", 20).and_then(|()| driver.snapshot(&[])).unwrap();
        driver.load_program("curve", "compat/1/curve.yaml").unwrap();
        Map::load("bad-maps/overlaps.yaml").unwrap_err();
    };
    use_maps();
    assert_eq!(allocation_counter::measure(use_maps).bytes_current, 0);
}

#[test]
fn a_driver_gives_plain_numbers_without_allocating() {
    let text = "format: 1\ndevice: { name: oven }\nmodbus: { numbering: zero_based }\n\
        registers: { setpoint: { address: 0, type: i16, scale: 0.1, access: rw } }";
    let map = Map::parse(text).unwrap();
    let driver = regbook_model::Driver::new(&map, Simulator::new(&map).fake_clock_bus(), 1);
    driver.write("setpoint", "-12.5").unwrap();
    let snapshot = driver.snapshot(&[]).unwrap();
    let counted = allocation_counter::measure(|| {
        assert_eq!(snapshot.readings().next().unwrap().value().unwrap().as_f64(), Some(-12.5));
    });
    assert_eq!(counted.count_total, 0);
}
